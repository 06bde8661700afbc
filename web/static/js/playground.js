import { format } from "./axes.js";
import { Card } from "./cards.js";
import { api, find, findAll, link, oneAtATime, reducedMotion, setText } from "./dom.js";
import { addGestures } from "./gestures.js";
import "./strip.js";
import { View } from "./view.js";

/** @import {Point} from "./gestures.js" */

const hasNoSettings = location.search === "";
const view = new View();
const cards = findAll("[data-plot]", HTMLElement).map((element) => new Card(element));
const field = (/** @type {string} */ name) => find(`[name=${name}]`, HTMLInputElement);
const chosen = (/** @type {string} */ name) => find(`[name=${name}]`, HTMLSelectElement).value;
const [step, zoom] = [field("step"), field("log_zoom")];
const [toggle, state] = [find("#toggle", HTMLButtonElement), find("#state", HTMLElement)];

/** @param {unknown} error */
const complain = (error) => setText(state, /** @type {Error} */ (error).message);

const drawPlots = oneAtATime(async () => {
  try {
    const figures = await api(
      "GET",
      link(`/api/playground?${view.query()}&shape=${cards[0].chart.shape().toFixed(2)}`),
    );
    for (const card of cards) card.show(figures[card.element.dataset.plot ?? ""]);
    setText(state, "");
  } catch (error) {
    complain(error);
  }
});

/** The largest δ, by likelihood and then by sampler. @type {Record<string, Record<string, number>>} */
const caps = JSON.parse(find("#playground", HTMLElement).dataset.caps ?? "");

/** @param {string} side whose δ is shown as its sampler takes it */
function showDelta(side) {
  const slider = field(`log_delta_${side}`);
  const [asked, cap] = [10 ** slider.valueAsNumber, caps[chosen("likelihood")][chosen(side)]];
  const reading = format(Math.min(asked, cap ?? asked), 2);
  find(`[data-shows=${slider.name}]`, HTMLOutputElement).value = slider.ariaValueText = reading;
}

function draw() {
  for (const { element } of cards) showDelta(element.dataset.plot ?? "");
  for (const element of findAll("[data-when]:not([data-when=''])", HTMLElement)) {
    const [controls, values] = [element.dataset.when?.split(" "), element.dataset.is?.split(" ")];
    element.hidden = !controls?.some((name) => values?.includes(chosen(name)));
  }
  drawPlots();
}

let timer = 0;

/** @param {boolean} playing */
function play(playing) {
  clearTimeout(timer);
  setText(toggle, playing ? "Pause" : "Play");
  const fast = field("fast").checked;
  const delay = fast && !reducedMotion() ? 60 : 800;
  // A fast chain speeds up, so that both its first steps and its histograms can be seen.
  const stride = fast ? Math.ceil((step.valueAsNumber * delay) / 3000) : 1;
  timer = playing ? setTimeout(() => play(document.hidden || advance(stride)), delay) : 0;
}

/**
 * @param {number} steps
 * @returns {boolean} whether there are any left
 */
function advance(steps) {
  view.set({ step: String(Math.min((step.valueAsNumber || 0) + steps, Number(step.max))) });
  return step.valueAsNumber < Number(step.max);
}

function tune() {
  api("GET", link(`/api/playground?${view.query()}&tune`)).then((settings) => view.set(settings), complain);
}

toggle.addEventListener("click", () => play(timer === 0 && advance(1)));
find("[data-action=step]", HTMLElement).addEventListener("click", () => {
  play(false);
  advance(1);
});
find("#reset", HTMLElement).addEventListener("click", () => {
  play(false);
  view.set({ step: "1", x1: "", x2: "", log_zoom: zoom.dataset.view ?? "" });
});
find("#tune", HTMLElement).addEventListener("click", tune);
find("[name=likelihood]", HTMLElement).addEventListener("change", () => {
  view.set({ x1: "", x2: "" });
  tune(); // the scale has changed
});

for (const card of cards) {
  let shown = { centre: /** @type {Point} */ ([0, 0]), perPixel: 1 };
  card.chart.onDraw = ({ x, y }, area) => {
    shown = { centre: [(x.min + x.max) / 2, (y.min + y.max) / 2], perPixel: (x.max - x.min) / area.width };
  };
  /** @returns {Point} */
  const centre = () => (field("x1").value ? [Number(field("x1").value), Number(field("x2").value)] : shown.centre);
  /** @type {(point: Point) => Record<string, string>} */
  const lookingAt = ([x1, x2]) => ({ x1: x1.toFixed(3), x2: x2.toFixed(3) });
  let unspentZoom = 0; // what a pinch has added that the slider is too coarse for
  addGestures(card, {
    handle: () =>
      chosen("likelihood") === "gaussian" ? [field("y1").valueAsNumber, field("y2").valueAsNumber] : undefined,
    moveHandle: ([y1, y2]) => view.set({ y1: y1.toFixed(2), y2: y2.toFixed(2), ...lookingAt(centre()) }),
    window: () => ({ centre: centre(), perPixel: shown.perPixel }),
    look(to, closer) {
      const wanted = zoom.valueAsNumber + unspentZoom + Math.log10(closer);
      unspentZoom = wanted - Number(wanted.toFixed(2));
      view.set({ ...lookingAt(to), log_zoom: wanted.toFixed(2) });
    },
  });
}

view.onChange(draw);
new ResizeObserver(draw).observe(cards[0].canvas);
draw();
play(hasNoSettings && !reducedMotion());
