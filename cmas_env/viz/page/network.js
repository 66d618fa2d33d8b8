// Who hears whom. The seats stand on a circle, and the followed seat's lines are dark.

const CIRCLE = { size: 170, radius: 70 };

/** Numbers in order, with runs shortened: "0 to 3, 7". */
function spans(seats) {
  const runs = [];
  for (const seat of seats) {
    if (runs.at(-1)?.[1] === seat - 1) runs.at(-1)[1] = seat;
    else runs.push([seat, seat]);
  }
  return runs.map(([low, high]) => (low === high ? low : `${low}${high > low + 1 ? " to " : ", "}${high}`)).join(", ");
}

function drawNetwork(followed) {
  if (!episode.network) return;
  const { hears, isWhole } = episode.network;
  const others = hears[followed].filter((seat) => seat !== followed);
  byId("heard").textContent = `Seat ${followed} hears ${others.length ? spans(others) : "no other seat"}.`;
  if (!isWhole) return;
  const count = episode.names.length;
  const radius = Math.min(10, (2.8 * CIRCLE.radius) / count);
  const places = episode.names.map((_, seat) => {
    const angle = (2 * Math.PI * seat) / count;
    return [Math.sin(angle), -Math.cos(angle)].map((part) => CIRCLE.size / 2 + CIRCLE.radius * part);
  });
  const lines = (listener, className) => hears[listener].filter((seat) => seat !== listener).map((seat) => {
    const [[x1, y1], [x2, y2]] = [places[seat], places[listener]];
    return svg("line", { class: className, x1, y1, x2, y2 });
  });
  const dots = places.flatMap(([x, y], seat) => {
    const role = seat === followed ? "followed" : others.includes(seat) ? "heard" : "";
    const label = radius < 7 ? [] : [svg("text", { class: role, x, y: y + 4 }, seat)];
    return [svg("circle", { class: role, cx: x, cy: y, r: radius }), ...label];
  });
  const all = episode.names.flatMap((_, seat) => lines(seat, ""));
  const frame = { width: CIRCLE.size, height: CIRCLE.size, role: "img", "aria-label": "The network" };
  byId("network").replaceChildren(svg("svg", frame, ...all, ...lines(followed, "heard"), ...dots));
}
