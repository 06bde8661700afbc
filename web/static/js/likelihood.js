// The editor of a user's own likelihood, which a form shows while that is chosen.
import { find, findAll } from "./dom.js";
import { editorOf } from "./editor.js";

const box = find("#own-likelihood", HTMLElement);
const choice = find("#likelihood", HTMLSelectElement);
const area = find("textarea", HTMLTextAreaElement, box);
const editor = editorOf(area);
const examples = findAll("[data-example]", HTMLButtonElement, box);
const bringBack = find("[data-bring-back]", HTMLButtonElement, box);

function showIfChosen() {
  box.hidden = choice.value !== "script";
  if (box.hidden || editor.value.trim() !== "") return;
  const starter = examples.find(({ dataset }) => dataset.example === box.dataset.starter) ?? examples[0];
  editor.load(starter.dataset.source ?? "");
}
choice.addEventListener("change", () => {
  showIfChosen();
  if (!box.hidden) box.scrollIntoView({ block: "center" });
});
showIfChosen();

/** The user's own text outlasts the page, since an example may load another. */
const earlierKey = "earlier likelihood";
bringBack.hidden = sessionStorage.getItem(earlierKey) === null;

/** @param {string} text */
function replaceWith(text) {
  if (editor.value.trim() !== "" && !examples.some(({ dataset }) => dataset.source === editor.value)) {
    sessionStorage.setItem(earlierKey, editor.value);
    bringBack.hidden = false;
  }
  editor.load(text);
  area.dispatchEvent(new Event("change", { bubbles: true }));
}
for (const button of examples) button.addEventListener("click", () => replaceWith(button.dataset.source ?? ""));
bringBack.addEventListener(
  "click",
  ({ detail }) => detail > 1 || replaceWith(sessionStorage.getItem(earlierKey) ?? ""),
);

// A fault that only the rows show comes with the page, and stands until the text changes.
/** @type {[string, string] | null} */
const fault = JSON.parse(box.dataset.fault ?? "null");
area.addEventListener("compiled", (event) => {
  const { source, error } = /** @type {CustomEvent} */ (event).detail;
  if (fault && !error && source === area.defaultValue) editor.showError({ line: Number(fault[0]), message: fault[1] });
});
