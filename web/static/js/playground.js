import { format } from "./axes.js";
import { Card } from "./cards.js";
import { api, find, findAll, link, oneAtATime, reducedMotion, setText } from "./dom.js";
import { addPanning } from "./panning.js";
import { setUpPlayer } from "./player.js";
import { embedded } from "./sight.js";
import "./strip.js";
import { TypedScript } from "./typedscript.js";
import { View } from "./view.js";

const hasNoSettings = [...new URLSearchParams(location.search).keys()].every((name) =>
  ["embed", "theme"].includes(name),
);
const view = new View();
const cards = findAll(".sides > [data-plot]:not([hidden])", HTMLElement).map((element) => new Card(element));
const sides = cards.map((card) => card.element.dataset.plot ?? "");
const menu = (/** @type {string} */ name) => find(`[name=${name}]`, HTMLSelectElement);
const sliderOf = (/** @type {string} */ side) => find(`[name=log_delta_${side}]`, HTMLInputElement);
const sectionOf = (/** @type {string} */ menuName) => find(`.typing > [data-when=${menuName}]`, HTMLElement);
const state = find("#state", HTMLElement);
const centred = { x1: "", x2: "" };

/** Under the names that their failures have in an answer. @type {Record<string, TypedScript>} */
const scripts = {};
if (!embedded) {
  scripts.density = new TypedScript(sectionOf("target"), (text) => view.set({ ...text, ...centred }));
  for (const side of sides) scripts[side] = new TypedScript(sectionOf(side), (text) => view.set(text));
}

/** @param {unknown} error */
const complain = (error) => setText(state, /** @type {Error} */ (error).message);

/** The server's latest. @type {Record<string, any>} */
let answer = {};

/** @param {string} side whose δ is shown as its sampler takes it */
function showDelta(side) {
  const slider = sliderOf(side);
  const reading = format(Math.min(10 ** slider.valueAsNumber, answer[`largest_delta_${side}`] ?? Infinity), 2);
  find(`[data-shows=${slider.name}]`, HTMLOutputElement).value = slider.ariaValueText = reading;
  // Only once a script has run is it known to have no δ.
  const hasNone = answer[side] && !answer[side].empty && !(slider.name in answer);
  slider.closest("[data-when]")?.classList.toggle("unused", Boolean(hasNone));
}

const drawPlots = oneAtATime(async () => {
  const query = view.query();
  if (sides.length === 1) query.set("only", sides[0]);
  try {
    answer = await api("GET", link(`/api/playground?${query}&shape=${cards[0].chart.shape().toFixed(2)}`));
    for (const [i, side] of sides.entries()) cards[i].show(answer[side]);
    for (const side of sides) showDelta(side);
    for (const [name, script] of Object.entries(scripts)) script.showFailure(query, answer[`failure_${name}`]);
    setText(state, "");
  } catch (error) {
    complain(error);
  }
});

/** The ends of δ's slider, by target. @type {Record<string, [number, number]>} */
const deltaRanges = JSON.parse(find("#playground", HTMLElement).dataset.deltaRanges ?? "");

function draw() {
  for (const side of sides) {
    [sliderOf(side).min, sliderOf(side).max] = deltaRanges[menu("target").value].map(String);
    showDelta(side);
  }
  for (const element of findAll("[data-when]:not([data-when=''])", HTMLElement)) {
    const [controls, values] = [element.dataset.when?.split(" "), element.dataset.is?.split(" ")];
    element.hidden = !controls?.some((name) => values?.includes(menu(name).value));
  }
  for (const script of Object.values(scripts)) script.follow();
  drawPlots();
}

let tunings = 0;

/** An answer that a later tuning has overtaken is dropped. */
function tune() {
  const asked = ++tunings;
  api("GET", link(`/api/playground?${view.query()}&tune`)).then((deltas) => {
    if (asked === tunings) view.set(Object.fromEntries(sides.map(sliderOf).map(({ name }) => [name, deltas[name]])));
  }, complain);
}

find("#tune", HTMLElement).addEventListener("click", tune);
for (const name of ["target", "likelihood"]) {
  menu(name).addEventListener("change", () => {
    view.set(centred);
    tune(); // the scale has changed
  });
}
for (const button of findAll("[data-edit]", HTMLElement)) {
  button.addEventListener("click", () => {
    const list = find("[data-pick]", HTMLSelectElement, sectionOf("target"));
    list.value = button.dataset.edit ?? "";
    list.dispatchEvent(new Event("change"));
    view.set({ target: "typed" });
    find("textarea", HTMLElement, sectionOf("target")).focus();
  });
}

const play = setUpPlayer(view);
for (const card of cards) addPanning(card, view);
view.onChange(draw);
new ResizeObserver(draw).observe(cards[0].canvas);
draw();
play(hasNoSettings && !reducedMotion());
