// The controls that take each kind of answer. A blank answer is the empty text.
import { Card } from "./cards.js";
import { CurveEditor } from "./curve.js";
import { api, find, findAll, oneAtATime, request, setText } from "./dom.js";

/** @import {Figure} from "./figure.js" */
/**
 * Sets up an exercise's controls, and returns a function that puts an answer in them.
 * @typedef {(exercise: HTMLElement, onEdit: (answer: string) => void) => Show | Promise<Show>} AnswerField
 * @typedef {(answer: string) => void} Show
 */

/** @type {AnswerField} */
function choice(exercise, onEdit) {
  const buttons = findAll("[type=radio]", HTMLInputElement, exercise);
  for (const button of buttons) button.addEventListener("input", () => onEdit(button.value));
  return (answer) => {
    for (const button of buttons) button.checked = button.value === answer;
  };
}

/** @type {AnswerField} */
function number(exercise, onEdit) {
  const [input, reading] = [find("input", HTMLInputElement, exercise), find("[data-reads]", HTMLElement, exercise)];
  let waiting = 0;
  const read = oneAtATime(async () => {
    const typed = input.value;
    const asked = request("POST", reading.dataset.reads ?? "", typed).then((answer) => answer.json());
    const { outcome, reason } = await asked.catch(() => ({ reason: "" })); // the answer is kept all the same
    if (typed !== input.value) return;
    reading.classList.toggle("warn", outcome === "undecided");
    setText(reading, reason);
  });
  function readSoon() {
    setText(reading, "");
    clearTimeout(waiting);
    if (input.value.trim()) waiting = setTimeout(read, 400);
  }
  input.addEventListener("input", () => {
    onEdit(input.value);
    readSoon();
  });
  input.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") findAll("[data-check]", HTMLElement, exercise)[0]?.click();
  });
  return (answer) => {
    input.value = answer;
    readSoon();
  };
}

/** @type {AnswerField} */
function curve(exercise, onEdit) {
  const [frame, problem] = [find("[data-curve]", HTMLElement, exercise), find(".trouble", HTMLElement, exercise)];
  const card = new Card(find("[data-plot]", HTMLElement, frame));
  let points = "";
  const draw = oneAtATime(async () => {
    const query = String(new URLSearchParams({ points }));
    try {
      /** @type {{figure: Figure, first: string}} */
      const picture = await api("GET", `${frame.dataset.curve}?${query}`);
      editor.show(points || picture.first);
      card.show(picture.figure);
      setText(problem, "");
    } catch (error) {
      setText(problem, /** @type {Error} */ (error).message);
    }
    for (const file of findAll("a[data-with-view]", HTMLAnchorElement, frame))
      file.search = file.dataset.withView = query;
  });
  const editor = new CurveEditor(card, (edited) => {
    points = edited;
    onEdit(points);
    draw();
  });
  frame.addEventListener("embed", (event) => {
    event.stopPropagation(); // the page's other settings are nothing to this curve
    if (points) /** @type {CustomEvent<URLSearchParams>} */ (event).detail.set("points", points);
  });
  // Its picture takes a race, which waits while the exercise is folded away.
  const fold = frame.closest("details");
  const drawIfUnfolded = () => fold?.open === false || draw();
  fold?.addEventListener("toggle", drawIfUnfolded);
  drawIfUnfolded();
  return (answer) => {
    points = answer;
    drawIfUnfolded();
  };
}

/** @type {AnswerField} */
async function script(exercise, onEdit) {
  const area = find("textarea", HTMLTextAreaElement, exercise);
  const editor = (await import("./editor.js")).editorOf(area);
  area.addEventListener("input", () => onEdit(area.value.trim() === area.defaultValue.trim() ? "" : area.value));
  return (answer) => editor.load(answer || area.defaultValue);
}

/** @type {Record<string, AnswerField>} */
export const answerFields = { choice, number, curve, script };
