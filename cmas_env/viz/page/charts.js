// The charts over time, drawn as SVG.

const steps = moments.map((moment) => moment.step);
const MARGIN = { left: episode.alliances ? 104 : 50, right: 12, top: 8, bottom: 34 }; // strips have names
const PIXELS_A_TICK = { step: 50, value: 24 };

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundSpacing(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

function ticks(low, high, spacing) {
  const first = Math.ceil(low / spacing - 1e-9);
  const length = Math.floor(high / spacing + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * spacing).toPrecision(12)));
}

/** Round ends that hold every value of the lines, and the spacing of the ticks between them. */
function valueAxis(lines, pixels, finest) {
  const values = lines.flatMap((line) => line.values).filter((value) => value !== null);
  const [least, most] = [Math.min, Math.max].map((pick) =>
    values.reduce((one, other) => pick(one, other), values[0] ?? 0));
  const spacing = roundSpacing(Math.max(finest, (Math.max(most - least, 0.02) * PIXELS_A_TICK.value) / pixels));
  const low = spacing * Math.floor(least / spacing);
  return { low, high: Math.max(spacing * Math.ceil(most / spacing), low + spacing), spacing };
}

class Chart {
  /** `onPick` gets the index of the moment that the user clicks. */
  constructor(id, label, height, onPick) {
    Object.assign(this, { box: byId(id), label, height });
    this.area = Object.assign(document.createElement("div"), { className: "plot-area" });
    this.playhead = Object.assign(document.createElement("div"), { className: "playhead" });
    this.area.append(this.playhead);
    this.area.style.inset = ["top", "right", "bottom", "left"].map((side) => `${MARGIN[side]}px`).join(" ");
    this.area.onclick = (event) => onPick((event.offsetX / this.area.clientWidth) * (steps.length - 1));
  }

  /** Empties the chart but for its axis of steps. */
  frame() {
    const [width, height] = [this.box.clientWidth, this.height];
    const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
    const span = Math.max(steps.length - 1, 1);
    const x = (step) => lerp(left, right, (step - steps[0]) / span);
    const stepSpacing = roundSpacing(Math.max(1, (span * PIXELS_A_TICK.step) / Math.max(right - left, 1)));
    const picture = svg("svg", { width, height, role: "img", "aria-label": `${this.label} by step` },
      ...ticks(steps[0], steps[0] + span, stepSpacing).flatMap((step) => [
        svg("line", { x1: x(step), x2: x(step), y1: top, y2: bottom }),
        svg("text", { x: x(step), y: bottom + 13 }, step),
      ]),
      svg("text", { class: "label", x: (left + right) / 2, y: height - 4 }, "step"),
    );
    this.box.replaceChildren(picture, this.area);
    return { picture, x, left, right, top, bottom };
  }

  /** `lines` have `values` by moment, a `stroke`, a `width` and maybe a `dash`. The last is on top. */
  draw(lines, finestTick = 0) {
    const { picture, x, left, right, top, bottom } = this.frame();
    const { low, high, spacing } = valueAxis(lines, bottom - top, finestTick);
    const y = (value) => lerp(bottom, top, (value - low) / (high - low));
    const points = (values) => values.flatMap((value, at) => (value === null ? [] : [x(steps[at]), y(value)]));
    picture.append(
      ...ticks(low, high, spacing).flatMap((value) => [
        svg("line", { x1: left, x2: right, y1: y(value), y2: y(value) }),
        svg("text", { class: "value", x: left - 4, y: y(value) + 4 }, value),
      ]),
      svg("text", { class: "label", transform: `translate(${left - 39} ${(top + bottom) / 2}) rotate(-90)` }, this.label),
    );
    for (const line of lines) {
      const style = { stroke: line.stroke, "stroke-width": line.width, "stroke-dasharray": line.dash ?? "none" };
      picture.append(svg("polyline", { points: points(line.values), ...style }));
    }
  }

  showTime(time) {
    this.playhead.style.left = `${(100 * time) / Math.max(steps.length - 1, 1)}%`;
  }
}

function rewardLines(followed) {
  const others = [...episode.names.keys()].filter((seat) => seat !== followed);
  return [...others, followed].map((seat) => ({
    values: moments.map((moment) => moment.seats[seat].reward),
    stroke: seatColour(seat) + (seat === followed ? "" : "90"),
    width: seat === followed ? 2.5 : 1,
  }));
}

function memoryLines(followed) {
  return [0, 1].flatMap((memory) => ["true", "remembered"].map((kind) => ({
    values: moments.map((moment) => moment.views[followed].bests[memory][kind]),
    stroke: palette.search[memory],
    ...(kind === "true" ? { width: 1, dash: [4, 3] } : { width: 2 }),
  })));
}
