// The tables of seats and of memories.

const decimals = (value) => (value === null ? "–" : value.toFixed(3));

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
    searchCell.replaceChildren(...(search && colour ? [swatch("swatch", colour)] : []), search);
    [outcome, ...(game.hasMemories ? [evaluations] : []), decimals(reward), decimals(score)].forEach((text, column) => {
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
