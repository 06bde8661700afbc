import { Card } from "./cards.js";
import { api, find, findAll, setText } from "./dom.js";
import { View } from "./view.js";

const view = new View();
const cards = findAll("[data-plot]", HTMLElement).map((element) => new Card(element));
const step = find("[name=step]", HTMLInputElement);
const toggle = find("#toggle", HTMLButtonElement);
const state = find("#state", HTMLElement);

// One request at a time: changes made meanwhile are drawn together by the next.
let [drawing, stale] = [false, false];
async function draw() {
  stale = true;
  if (drawing) return;
  drawing = true;
  while (stale) {
    stale = false;
    try {
      const figures = await api("GET", `/api/playground?${view.query()}`);
      for (const card of cards) card.show(figures[card.element.dataset.plot ?? ""]);
      setText(state, "");
    } catch (error) {
      setText(state, /** @type {Error} */ (error).message);
    }
  }
  drawing = false;
}

let timer = 0;

/** @param {boolean} playing */
function play(playing) {
  clearTimeout(timer);
  setText(toggle, playing ? "Pause" : "Play");
  const fast = find("[name=fast]", HTMLInputElement).checked && !matchMedia("(prefers-reduced-motion)").matches;
  timer = playing ? setTimeout(() => play(advance()), fast ? 50 : 800) : 0;
}

/** @returns {boolean} whether there are steps left */
function advance() {
  view.set({ step: String(Math.min((step.valueAsNumber || 0) + 1, Number(step.max))) });
  return step.valueAsNumber < Number(step.max);
}

toggle.addEventListener("click", () => play(timer === 0 && advance()));
find("[data-action=step]", HTMLElement).addEventListener("click", () => {
  play(false);
  advance();
});
find("#reset", HTMLElement).addEventListener("click", () => {
  play(false);
  view.set({ step: "1" });
});

for (const { canvas, chart } of cards) {
  /** @param {PointerEvent} event */
  const drag = (event) => {
    const [y1, y2] = chart.place(event);
    view.set({ y1: y1.toFixed(2), y2: y2.toFixed(2) });
  };
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse") drag(event); // a finger may only be scrolling
  });
  canvas.addEventListener("pointermove", (event) => canvas.hasPointerCapture(event.pointerId) && drag(event));
}

view.onChange(draw);
draw();
