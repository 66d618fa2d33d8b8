// The sphere or the flat map, and the marks on it. Drawing is in units of 1/600 of the canvas.

const SIDE = 600;
const land = byId("land");
const pen = land.getContext("2d");
const stillSurface = new Surface(900, 220, 1000);
const movingSurface = new Surface(300, 80, 380); // coarser, to keep motion smooth on a slow machine
let surface = stillSurface;

function clearLand() {
  land.width = land.height = Math.max(1, Math.round(land.clientWidth * devicePixelRatio));
  pen.scale(land.width / SIDE, land.width / SIDE);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.font = "12px system-ui, sans-serif";
}

function write(text, x, y, colour) {
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

/** A regular polygon, or a circle if it has no corners. */
function mark(spot, { corners = 0, turn = 0, radius, fill, edge, width = 1 }) {
  pen.beginPath();
  if (!corners) pen.arc(spot.x, spot.y, radius, 0, 2 * Math.PI);
  for (let corner = 0; corner < corners; corner++) {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    pen.lineTo(spot.x + radius * Math.sin(angle), spot.y - radius * Math.cos(angle));
  }
  pen.closePath();
  Object.assign(pen, { fillStyle: fill ?? "transparent", strokeStyle: edge, lineWidth: width });
  pen.fill();
  pen.stroke();
}

function drawMarks(marks, spotOf, followed) {
  const each = (group, style) => group.forEach((item) => mark(spotOf(item), style));
  const inSight = (group) => group.filter((item) => spotOf(item).isSeen);
  each(marks.evaluated, { corners: 3, radius: 5.5, fill: "white", edge: palette.ink });
  each(inSight(marks.trail), { radius: 4, fill: palette.ink, edge: "white" });
  each(marks.bests.slice(0, 1), { corners: 4, turn: 0.5, radius: 19, edge: palette.search[0], width: 3 });
  each(marks.bests.slice(1), { corners: 4, radius: 17, edge: palette.search[1], width: 3 });
  const isCrowded = marks.agents.length > look.mostNumbered;
  const seats = [...marks.agents.keys()].sort((one, other) => (one === followed) - (other === followed));
  const spots = seats.map((seat) => spotOf(marks.agents[seat]));
  for (const [level, seat] of seats.entries()) {
    const spot = spots[level];
    // Agents on one spot peep out from under the top one.
    const above = isCrowded ? [] : spots.slice(level + 1).filter(({ x, y }) => x === spot.x && y === spot.y);
    spot.x -= above.length * look.fan * SIDE;
    const [fill, edge] = seat === followed ? [palette.ink, "white"] : ["white", palette.ink];
    pen.globalAlpha = spot.isSeen ? 1 : look.farSideAlpha;
    mark(spot, { radius: seat === followed ? 11 : isCrowded ? 4 : 9, fill, edge });
    if (!isCrowded) write(seat, spot.x, spot.y + 1, edge);
  }
}

function spotOnSphere(place) {
  const spot = surface.project(place);
  return { ...spot, x: SIDE * spot.x, y: SIDE * spot.y };
}

/** Adds to the path those parts of a line on the ground that are in sight. */
function trace(placeAt, pieces) {
  let wasSeen = false;
  for (let piece = 0; piece <= pieces; piece++) {
    const { x, y, isSeen } = spotOnSphere(placeAt(piece / pieces));
    if (isSeen) pen[wasSeen ? "lineTo" : "moveTo"](x, y);
    wasSeen = isSeen;
  }
}

function drawLattice() {
  pen.beginPath();
  for (let line = 0; line < n; line++) {
    for (const twist of [1, -1]) {
      // From pole to pole, the flipped bits grow at one end, so their middle moves half a turn.
      trace((share) => {
        const longitude = (2 * Math.PI * line) / n + twist * Math.PI * share;
        return [Math.cos(longitude), Math.sin(longitude)].map((x) => x * Math.PI * share);
      }, 80);
    }
  }
  Object.assign(pen, { strokeStyle: `${palette.ink}38`, lineWidth: 0.6 });
  pen.stroke();
  for (let gap = Math.ceil(n / 10), ring = gap; ring < n; ring += gap) {
    const { x, y, near } = spotOnSphere([0, (-Math.PI * ring) / n]);
    if (near < look.facing) continue;
    pen.fillStyle = "#ffffff99";
    pen.fillRect(x - 22, y - 8, 44, 15);
    write(ring > 1 ? `${ring} bits` : "1 bit", x, y, palette.ink);
  }
}

function drawSphere(time, followed, orientation, isMoving) {
  const { layers, marks } = sceneAt(time, followed);
  clearLand();
  surface = isMoving ? movingSurface : stillSurface;
  surface.paint(layers, orientation, land.width);
  pen.drawImage(surface.canvas, 0, 0, SIDE, SIDE);
  drawLattice();
  pen.beginPath();
  marks.trail.slice(1).forEach(([x, y], index) => {
    const [fromX, fromY] = marks.trail[index];
    const isJump = Math.hypot(x - fromX, y - fromY) > (3.5 * Math.PI) / n;
    if (!isJump) trace((share) => [lerp(fromX, x, share), lerp(fromY, y, share)], 12);
  });
  Object.assign(pen, { strokeStyle: palette.ink, lineWidth: 1.8 });
  pen.stroke();
  drawMarks(marks, spotOnSphere, followed);
}

const gridPoints = episode.grid && unpack(episode.grid.points, Uint16Array);

function drawMap(index, followed) {
  const [rows, columns] = episode.grid.shape;
  const [left, top, cell] = [76, 20, 504 / columns];
  const { fitness, change } = mapAt(index);
  const cells = new ImageData(columns, rows);
  fitness.forEach((value, at) => {
    const red = colourIndex(value, change[at]);
    cells.data.set([...groundColours.subarray(red, red + 3), 255], 4 * at);
  });
  const picture = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  picture.getContext("2d").putImageData(cells, 0, 0);
  clearLand();
  pen.imageSmoothingEnabled = false;
  pen.drawImage(picture, left, top, cell * columns, cell * rows);

  const low = Math.log2(columns), bottom = top + cell * rows;
  const bits = (at) => gridPoints[at].toString(2).padStart(n, "0");
  for (let column = 0; column < columns; column += Math.ceil(columns / (low < 8 ? 8 : 4))) {
    write(bits(column).slice(n - low), left + cell * (column + 0.5), bottom + 14, palette.muted);
  }
  for (let row = 0; row < rows; row += Math.ceil(rows / 8)) {
    write(bits(row * columns).slice(0, n - low), left - 30, top + cell * (row + 0.5), palette.muted);
  }
  write(`bits ${low - 1} to 0, in Gray-code order`, left + 252, bottom + 36, palette.ink);
  pen.save();
  pen.rotate(-Math.PI / 2);
  if (n > 1) write(`bits ${n - 1} to ${low}, in Gray-code order`, -(top + bottom) / 2, 7, palette.ink);
  pen.restore();

  const view = moments[index].views[followed];
  drawMarks(groupMarks(view, [...unpack(view.points, Uint16Array)]), (point) => {
    const at = gridPoints.indexOf(point);
    const [column, row] = [at % columns, Math.floor(at / columns)];
    return { x: left + cell * (column + 0.5), y: top + cell * (row + 0.5), isSeen: true };
  }, followed);
}
