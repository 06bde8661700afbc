import { Card } from "./cards.js";
import { CurveEditor } from "./curve.js";
import { api, find, findAll, oneAtATime, reducedMotion, setText } from "./dom.js";
import { outOfSight } from "./sight.js";

/** @import {Figure} from "./figure.js" */
/** @import {View} from "./view.js" */

/**
 * @param {string[][]} rows with the heading first
 * @returns {HTMLTableElement}
 */
function tableOf(rows) {
  const table = document.createElement("table");
  for (const [index, cells] of rows.entries()) {
    const row = (index === 0 ? table.createTHead() : (table.tBodies[0] ?? table.createTBody())).insertRow();
    for (const [column, text] of cells.entries()) {
      const heading = text !== "" && (index === 0 || column === 0);
      row.appendChild(document.createElement(heading ? "th" : "td")).textContent = text;
    }
  }
  return table;
}

/**
 * Has a button move a slider on, one step at a time.
 * @param {Element} button
 * @param {HTMLInputElement} slider
 * @param {View} view
 */
function addPlayer(button, slider, view) {
  let timer = 0;
  /** @param {boolean} playing */
  function play(playing) {
    clearTimeout(timer);
    setText(button, playing ? "Pause" : "Play");
    timer = playing ? setTimeout(advance, reducedMotion() ? 1500 : 450) : 0;
  }
  function advance() {
    if (!outOfSight()) view.set({ [slider.name]: String((slider.valueAsNumber % Number(slider.max)) + 1) });
    play(slider.value !== slider.max);
  }
  button.addEventListener("click", () => (timer ? play(false) : advance()));
}

/**
 * Lets the points in a hidden field be dragged on a card.
 * @param {HTMLElement} element
 * @param {HTMLInputElement} field
 * @param {Card} card
 * @param {View} view
 */
function addEditor(element, field, card, view) {
  const editor = new CurveEditor(card, (points) => view.set({ [field.name]: points }));
  const undo = find("[data-undo]", HTMLElement, element);
  const first = field.dataset.view ?? "";
  let discarded = "";
  view.onChange(() => {
    editor.show(field.value);
    undo.hidden = discarded === "" || field.value !== first;
  });
  editor.show(field.value);
  const startAgain = find("[data-start-again]", HTMLElement, element);
  startAgain.addEventListener("click", () => {
    if (field.value !== first) discarded = field.value;
    view.set({ [field.name]: first });
  });
  undo.addEventListener("click", () => {
    view.set({ [field.name]: discarded });
    startAgain.focus();
  });
}

/**
 * Keeps a small picture in step with its controls. The server works it out afresh each time.
 * @param {HTMLElement} element
 * @param {View} view
 */
export function startDemo(element, view) {
  const cards = findAll("[data-plot]", HTMLElement, element).map((card) => new Card(card));
  const first = cards.find((card) => !card.element.hidden) ?? cards[0];
  const controls = findAll("[data-view]", HTMLInputElement, element);
  const [working, problem] = [element.querySelector(".working"), find(":scope > .warn", HTMLElement, element)];
  const [player, points] = [element.querySelector("[data-play]"), controls.find((c) => "points" in c.dataset)];
  if (player) addPlayer(player, controls[0], view);
  if (points) addEditor(element, points, cards[0], view);

  function address() {
    const query = new URLSearchParams(controls.map(({ name, value }) => [name, value]));
    // A scene has equal scales on both axes, so it needs its frame's shape.
    if (player) query.set("shape", first.chart.shape().toFixed(1));
    return `${element.dataset.demo}?${query}`;
  }

  let asked = "";
  const draw = oneAtATime(async () => {
    if (asked === address()) return;
    asked = address();
    try {
      /** @type {{figures: Figure[], working: string[][] | null}} */
      const picture = await api("GET", asked);
      for (const [index, card] of cards.entries()) card.show(picture.figures[index]);
      if (picture.working) working?.replaceChildren(tableOf(picture.working));
      working?.toggleAttribute("hidden", !picture.working);
      setText(problem, "");
    } catch (error) {
      asked = "";
      setText(problem, /** @type {Error} */ (error).message);
    }
  });
  view.onChange(draw);
  new ResizeObserver(draw).observe(first.canvas);
  draw();
}
