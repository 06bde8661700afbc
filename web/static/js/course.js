// A lesson's page, or a sampler's.
import { startDemo } from "./demo.js";
import { findAll } from "./dom.js";
import { follow } from "./live.js";
import { setUpQuestion } from "./question.js";
import { View } from "./view.js";

/** @type {{render: (tex: string, into: Element, options: object) => void}} */
const temml = Reflect.get(window, "temml");
for (const element of findAll(".tex", HTMLElement)) {
  const displayMode = element.matches(".formula");
  // Formulas that stand side by side are set apart, so that a phone can stack them.
  const pieces = (element.textContent ?? "").split("\\qquad").map((tex) => {
    const piece = document.createElement("span");
    temml.render(tex, piece, { displayMode, throwOnError: true, wrap: "none" });
    return piece;
  });
  element.replaceChildren(...pieces);
}

for (const question of findAll("#question", HTMLElement)) setUpQuestion(question);
const view = new View();
for (const element of findAll("[data-demo]", HTMLElement)) startDemo(element, view);
for (const block of findAll("[data-socket]", HTMLElement)) follow(block, view);
if (document.querySelector("[data-task]")) import("./tasks.js");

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
