import { format } from "./axes.js";
import { Card } from "./cards.js";
import { api, find, findAll, link, oneAtATime, reducedMotion, setText } from "./dom.js";
import { addPanning } from "./panning.js";
import { setUpPlayer } from "./player.js";
import "./strip.js";
import { View } from "./view.js";

const hasNoSettings = location.search === "";
const view = new View();
const cards = findAll("[data-plot]", HTMLElement).map((element) => new Card(element));
const field = (/** @type {string} */ name) => find(`[name=${name}]`, HTMLInputElement);
const chosen = (/** @type {string} */ name) => find(`[name=${name}]`, HTMLSelectElement).value;
const state = find("#state", HTMLElement);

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

function tune() {
  api("GET", link(`/api/playground?${view.query()}&tune`)).then((settings) => view.set(settings), complain);
}

find("#tune", HTMLElement).addEventListener("click", tune);
find("[name=likelihood]", HTMLElement).addEventListener("change", () => {
  view.set({ x1: "", x2: "" });
  tune(); // the scale has changed
});

const play = setUpPlayer(view);
for (const card of cards) addPanning(card, view);
view.onChange(draw);
new ResizeObserver(draw).observe(cards[0].canvas);
draw();
play(hasNoSettings && !reducedMotion());
