// Who tells whom: the diagram of one step, and the followed seat's ties over time.

const { alliances } = episode;
const seatCount = episode.names.length;
const allTies = moments.map((moment) => unpack(moment.ties)); // by teller, then by hearer
const STRIP = { tallest: 24, lowest: 13, together: 340 }; // pixels

function tiePath(kind, at) {
  if (kind.paths) return kind.paths[at];
  const [x, y] = [at % seatCount, Math.floor(at / seatCount)].map((seat) => seat * alliances.pitch);
  return `M${kind.cell.map(([left, top]) => [(left + x).toFixed(2), (top + y).toFixed(2)])}Z`;
}

/** A line for each kind of tie: how many there are at each step. */
function tieLines() {
  return alliances.kinds.map((kind) => ({
    values: allTies.map((ties, at) => {
      const count = ties.reduce((sum, tie) => sum + (tie === kind.code), 0);
      return steps[at] ? count / (kind.isMutual ? 2 : 1) : null;
    }),
    stroke: kind.colour,
    ...[{ width: 1.5, dash: [4, 3] }, { width: 1.5 }, { width: 3 }][kind.code - 1],
  }));
}

class Strips extends Chart {
  draw(followed) {
    const seats = alliances.neighbours[followed];
    const pitch = clamp(Math.floor(STRIP.together / seats.length), STRIP.lowest, STRIP.tallest);
    this.height = MARGIN.top + pitch * seats.length + MARGIN.bottom;
    const { picture, x, left, right, top } = this.frame();
    const box = (row, [upper, lower], from, to) =>
      `M${from} ${top + pitch * (row + upper)}H${to}v${pitch * (lower - upper)}H${from}Z`;
    const edge = (at) => (at === 0 ? left : at === steps.length ? right : x(steps[at] - 0.5));
    const runs = (kind) => seats.flatMap((seat, row) =>
      [followed * seatCount + seat, seat * seatCount + followed].flatMap((tie, way) => {
        const holds = (at) => allTies[at]?.[tie] === kind.code;
        const changes = [...steps.keys(), steps.length].filter((at) => holds(at) !== holds(at - 1));
        return changes.flatMap((at, i) => (i % 2 ? box(row, kind.bands[way], edge(changes[i - 1]), edge(at)) : []));
      }));
    const whole = alliances.kinds.at(-1).bands[0];
    picture.append(
      svg("path", { fill: alliances.backdrop.colour, d: seats.map((_, row) => box(row, whole, left, right)).join("") }),
      ...alliances.kinds.map((kind) => svg("path", { "data-tie": kind.words, fill: kind.colour, d: runs(kind).join("") })),
      ...seats.map((seat, row) =>
        svg("text", { class: "value name", x: left - 5, y: top + pitch * (row + 0.5) + 4 }, `${alliances.names[seat]} ${seat}`)),
    );
  }
}

class AlliancePanel {
  /** `onPick` gets the index of a moment that the user clicks, and `onFollow` a seat. */
  constructor(onPick, onFollow) {
    this.strips = new Strips("strips", "ties", 0, onPick);
    this.counts = new Chart("tie-counts", "ties", 130, onPick);
    this.fills = alliances.kinds.map((kind) => svg("path", { "data-tie": kind.words, fill: kind.colour }));
    const { spots, radius } = alliances.discs;
    const discs = spots.map(([x, y], seat) => svg("g", { "data-seat": seat },
      svg("circle", { cx: x, cy: y, r: radius }), svg("text", { x, y, "font-size": 13, "text-anchor": "middle" }, seat)));
    const labels = alliances.labels.map(({ text, x, y, size, anchor, seat }) =>
      svg("text", { x, y, "font-size": size, "text-anchor": anchor, ...(seat === null ? {} : { "data-seat": seat }) }, text));
    const diagram = byId("diagram");
    diagram.setAttribute("viewBox", `0 0 ${alliances.size.join(" ")}`);
    diagram.append(svg("path", { fill: alliances.backdrop.colour, d: alliances.backdrop.path }), ...this.fills, ...discs, ...labels);
    this.seatMarks = diagram.querySelectorAll("[data-seat]");
    for (const mark of this.seatMarks) {
      const seat = Number(mark.dataset.seat);
      mark.classList.toggle("can-follow", episode.followed.includes(seat));
      mark.onclick = () => onFollow(seat);
    }
  }

  follow(seat) {
    for (const mark of this.seatMarks) mark.classList.toggle("followed", Number(mark.dataset.seat) === seat);
    for (const number of document.querySelectorAll(".followed-seat")) number.textContent = seat;
    this.strips.draw(seat);
    this.counts.draw(tieLines(), 1);
  }

  showTime(time) {
    this.strips.showTime(time);
    this.counts.showTime(time);
    const ties = allTies[Math.round(time)];
    if (ties === this.shown) return;
    this.shown = ties;
    alliances.kinds.forEach((kind, index) => {
      const paths = Array.from(ties, (tie, at) => (tie === kind.code ? tiePath(kind, at) : ""));
      this.fills[index].setAttribute("d", kind.sample + paths.join(""));
    });
  }
}
