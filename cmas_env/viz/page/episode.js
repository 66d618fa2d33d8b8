// The episode's data, unpacked when it is needed. data.py writes it.

const byId = (id) => document.getElementById(id);
const episode = JSON.parse(byId("data").textContent);
const { game, look, moments } = episode;
const { palette } = look;
const { n } = episode.rules;

const lerp = (from, to, share) => from + share * (to - from);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const seatColour = (seat) => palette.series[seat % palette.series.length];

function unpack(text, Type = Uint8Array) {
  const letters = atob(text);
  return new Type(new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at)).buffer);
}

function groundOf(bytes) {
  const half = bytes.length / 2;
  return {
    fitness: Float32Array.from(bytes.subarray(0, half), (byte) => byte / 255),
    change: Float32Array.from(bytes.subarray(half), (byte) => (byte - 128) * look.changeUnit),
  };
}

/** The flat map of a moment: the last whole one, with the changes since. */
function mapAt(index) {
  let whole = index;
  while ("at" in moments[whole].map) whole--;
  const bytes = unpack(moments[whole].map.bytes);
  for (const { map } of moments.slice(whole + 1, index + 1)) {
    const changed = unpack(map.bytes);
    unpack(map.at, Uint32Array).forEach((at, i) => { bytes[at] = changed[i]; });
  }
  return groundOf(bytes);
}

const groundColours = unpack(look.colours);

/** Where in `groundColours` the red of this ground is; green and blue follow. */
function colourIndex(fitness, change) {
  const tint = clamp(change / (change > 0 ? look.fullRise : look.fullFall), -1, 1);
  const row = Math.round(((tint + 1) * (look.tints - 1)) / 2);
  return 3 * (row * 256 + Math.round(255 * clamp(fitness, 0, 1)));
}

/** Splits a list with an item for each marked point of a view. */
function groupMarks(view, items) {
  const [agents, trail, evaluated, bests] = view.counts.map((count) => items.splice(0, count));
  return { agents, trail, evaluated, bests };
}

function sceneOf(view) {
  const numbers = Array.from(unpack(view.places, Int16Array), (value) => value * look.placeUnit);
  const places = Array.from({ length: numbers.length / 2 }, (_, i) => numbers.slice(2 * i, 2 * i + 2));
  return {
    layers: [{ ...groundOf(unpack(view.ground)), weight: 1, shift: [0, 0] }],
    marks: groupMarks(view, places),
  };
}

/** The sphere at a time that may lie between two moments, as `Scene.towards` makes it. */
function sceneAt(time, seat) {
  const share = time % 1;
  const [earlier, later] = [Math.floor, Math.ceil].map((round) => moments[round(time)].views[seat]);
  const before = sceneOf(earlier);
  if (share === 0) return before;
  const after = sceneOf(later);
  const hasMoved = earlier.point !== later.point;
  const back = hasMoved ? after.marks.trail[1] : [0, 0];
  const slide = look.longestSlide / Math.max(Math.hypot(...back), look.longestSlide);
  const between = (from, to) => to.map((end, i) => end.map((x, axis) => lerp(from[i][axis], x, share)));
  const earlierTrail = [...before.marks.trail.slice(0, hasMoved ? 1 : 0), ...before.marks.trail];
  return {
    layers: [
      { ...before.layers[0], weight: 1 - share, shift: back.map((x) => -share * slide * x) },
      { ...after.layers[0], weight: share, shift: back.map((x) => (1 - share) * slide * x) },
    ],
    marks: {
      agents: between(before.marks.agents, after.marks.agents),
      trail: between(earlierTrail, after.marks.trail),
      evaluated: (share < 0.5 ? before : after).marks.evaluated,
      bests: between(before.marks.bests, after.marks.bests),
    },
  };
}
