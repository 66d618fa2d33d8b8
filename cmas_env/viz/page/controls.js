// Playing, scrubbing, turning and following. `time` counts moments, and has a fraction in play.

const END = moments.length - 1;
const DEGREES_A_KEY = 15;
const DEGREES_ACROSS = 160;
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");
const UPRIGHT = new DOMMatrix().rotate(-look.tilt, 0, 0);
const state = {
  isPlaying: false, isHeld: false, playedAt: 0, orientation: UPRIGHT, ...episode.opening,
};
const rewardChart = new Chart("rewards", "reward", 200, goTo);
const memoryChart = game.hasMemories ? new Chart("bests", "fitness", 160, goTo) : null;
const alliancePanel = episode.alliances ? new AlliancePanel(goTo, follow) : null;
const viewButtons = document.querySelectorAll("#views button");
let isPaintDue = false;

function update(changes = {}) {
  Object.assign(state, changes);
  const moment = moments[Math.round(state.time)];
  byId("step").textContent = moment.step;
  byId("scrub").value = Math.round(state.time);
  byId("scrub").setAttribute("aria-valuetext", `step ${moment.step}`);
  byId("play").textContent = state.isPlaying ? "Pause" : "Play";
  byId("flat")?.setAttribute("aria-pressed", state.view === "map");
  for (const button of viewButtons) button.setAttribute("aria-pressed", button.value === state.view);
  for (const part of document.querySelectorAll("[data-views]")) {
    part.hidden = !part.dataset.views.split(" ").includes(state.view);
  }
  land.classList.toggle("turns", state.view === "sphere");
  fillTables(moment, state.follow);
  if (!isPaintDue) requestAnimationFrame(paint);
  isPaintDue = true;
}

function paint(now) {
  if (state.isPlaying) {
    const seconds = clamp((now - state.playedAt) / 1000, 0, 0.25); // a hidden tab gets no frames
    const time = Math.min(state.time + seconds * byId("speed").value, END);
    update({ time, playedAt: now, isPlaying: time < END });
  }
  isPaintDue = state.isPlaying;
  if (isPaintDue) requestAnimationFrame(paint);
  const nearest = Math.round(state.time);
  const time = prefersStillness.matches ? nearest : state.time;
  if (state.view === "map") drawMap(nearest, state.follow);
  if (state.view === "sphere") drawSphere(time, state.follow, state.orientation, state.isPlaying || state.isHeld);
  rewardChart.showTime(state.time);
  memoryChart?.showTime(state.time);
  alliancePanel?.showTime(state.time);
}

function goTo(time) {
  update({ time: clamp(Math.round(time), 0, END), isPlaying: false });
}

function playOrPause() {
  if (state.isPlaying) goTo(state.time);
  else update({ isPlaying: true, playedAt: performance.now(), time: state.time < END ? state.time : 0 });
}

function follow(seat) {
  if (!episode.followed.includes(seat)) return;
  byId("follow").value = seat;
  byId("name").textContent = episode.names[seat];
  document.title = `${episode.names[seat]} · CMAS replay`;
  rewardChart.draw(rewardLines(seat));
  memoryChart?.draw(memoryLines(seat));
  alliancePanel?.follow(seat);
  drawNetwork(seat);
  update({ follow: seat });
}

function turn(degreesRight, degreesDown) {
  if (state.view !== "sphere") return;
  const rotation = new DOMMatrix().rotate(degreesDown, degreesRight, 0);
  update({ orientation: rotation.multiply(state.orientation) });
}

function switchView() {
  update({ view: game.views[(game.views.indexOf(state.view) + 1) % game.views.length] });
}

const KEYS = {
  " ": playOrPause,
  arrowleft: () => goTo(state.time - 1),
  arrowright: () => goTo(state.time + 1),
  home: () => goTo(0),
  end: () => goTo(END),
  w: () => turn(0, -DEGREES_A_KEY),
  a: () => turn(-DEGREES_A_KEY, 0),
  s: () => turn(0, DEGREES_A_KEY),
  d: () => turn(DEGREES_A_KEY, 0),
  m: switchView,
  ...Array.from({ length: 10 }, (_, seat) => () => follow(seat)),
};

document.onkeydown = (event) => {
  const act = KEYS[event.key.toLowerCase()];
  const isForControl = event.target.matches(event.key === " " ? "select, button" : "select");
  if (!act || isForControl || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act();
};

land.onpointerdown = (press) => {
  let last = press;
  state.isHeld = true;
  land.setPointerCapture(press.pointerId);
  land.onpointermove = (move) => {
    const degrees = DEGREES_ACROSS / land.clientWidth;
    turn(degrees * (move.clientX - last.clientX), degrees * (move.clientY - last.clientY));
    last = move;
  };
};
byId("scrub").onpointerdown = () => update({ isHeld: true });
document.onpointerup = document.onpointercancel = () => {
  land.onpointermove = null;
  if (state.isHeld) update({ isHeld: false });
};
land.ondblclick = () => update({ orientation: UPRIGHT });

for (const seat of episode.followed) {
  byId("follow").add(new Option(`${seat}: ${episode.names[seat]}`, seat));
  seatRows[seat].classList.add("can-follow");
  seatRows[seat].onclick = () => follow(seat);
}
byId("follow").onchange = (event) => follow(Number(event.target.value));
byId("scrub").max = END;
byId("scrub").oninput = (event) => goTo(Number(event.target.value));
byId("play").onclick = playOrPause;
byId("flat")?.addEventListener("click", switchView);
for (const button of viewButtons) button.onclick = () => update({ view: button.value });
window.onresize = () => follow(state.follow);

const shades = Array.from({ length: 11 }, (_, tenth) => colourIndex(tenth / 10, 0))
  .map((red) => `rgb(${groundColours.subarray(red, red + 3)})`);
byId("shades").style.background = `linear-gradient(to right, ${shades})`;
follow(state.follow);
