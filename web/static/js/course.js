// A lesson's page, or a sampler's.
import { startDemo } from "./demo.js";
import { findAll } from "./dom.js";
import { typesetAll } from "./formulas.js";
import { follow } from "./live.js";
import { setUpQuestion } from "./question.js";
import { View } from "./view.js";

typesetAll();
for (const question of findAll("#question", HTMLElement)) setUpQuestion(question);
const view = new View();
for (const element of findAll("[data-demo]", HTMLElement)) startDemo(element, view);
for (const block of findAll("[data-socket]", HTMLElement)) follow(block, view);
if (document.querySelector("[data-task]")) import("./tasks.js");
if (document.querySelector("[data-exercise]")) import("./homework.js");

// A printed page cannot be unfolded, so all of it is opened for printing.
/** @type {HTMLDetailsElement[]} */
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = findAll("details:not([open])", HTMLDetailsElement);
  for (const details of unfolded) details.open = true;
  dispatchEvent(new Event("restyle"));
});
addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
});
