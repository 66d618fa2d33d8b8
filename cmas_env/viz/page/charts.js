// The tables and the charts over time.

const steps = moments.map((moment) => moment.step);
const decimals = (value) => (value === null ? "–" : value.toFixed(3));

class Chart {
  /** `onPick` gets the index of the moment that the user clicks. */
  constructor(id, label, height, onPick) {
    Object.assign(this, { box: byId(id), label, height, onPick });
    this.playhead = Object.assign(document.createElement("div"), { className: "playhead" });
  }

  /** `lines` have `values` by moment, and uPlot's style of a series. The last is on top. */
  draw(lines) {
    const axis = (label, size) => ({
      label, size, labelSize: 16, gap: 2, stroke: palette.muted, ticks: { show: false },
      font: "11px system-ui, sans-serif", labelFont: "12px system-ui, sans-serif",
      grid: { stroke: palette.faint, width: 1 },
    });
    this.plot?.destroy();
    this.plot = new uPlot({
      width: this.box.clientWidth,
      height: this.height,
      padding: [8, 12, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: [steps[0], Math.max(steps.at(-1), steps[0] + 1)] } },
      axes: [
        { ...axis("step", 18), incrs: [1, 10, 100, 1e3, 1e4].flatMap((ten) => [ten, 2 * ten, 5 * ten]) },
        { ...axis(this.label, 34), space: 22 },
      ],
      series: [{}, ...lines.map(({ values, ...style }) => ({ ...style, points: { show: false } }))],
    }, [steps, ...lines.map((line) => line.values)], this.box);
    const { over } = this.plot;
    over.append(this.playhead);
    over.onclick = (event) => this.onPick((event.offsetX / over.clientWidth) * (steps.length - 1));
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

function swatch(className, colour) {
  const element = Object.assign(document.createElement("i"), { className });
  element.style.background = colour;
  return element;
}

const seatRows = episode.names.map((name, seat) => {
  const row = byId("seats").tBodies[0].insertRow();
  for (const heading of byId("seats").tHead.rows[0].cells) row.insertCell().className = heading.className;
  row.cells[0].append(swatch("line", seatColour(seat)), seat);
  row.cells[1].textContent = row.cells[1].title = name;
  return row;
});

function fillTables(moment, followed) {
  moment.seats.forEach(({ search, colour, outcome, evaluations, reward, score }, seat) => {
    const [, , searchCell, ...cells] = seatRows[seat].cells;
    searchCell.replaceChildren(...(search ? [swatch("swatch", colour), search] : []));
    [outcome, evaluations, decimals(reward), decimals(score)].forEach((text, column) => {
      cells[column].textContent = text;
    });
    seatRows[seat].classList.toggle("followed", seat === followed);
  });
  moment.views[followed].bests.forEach((best, memory) => {
    const { cells } = byId("memories").tBodies[0].rows[memory];
    cells[1].textContent = best.point;
    cells[2].textContent = decimals(best.remembered);
    cells[3].textContent = decimals(best.true);
  });
}
