// The editor of a user's own likelihood, which a form shows while that is chosen.
import { find } from "./dom.js";
import { editorOf } from "./editor.js";
import { ScriptField } from "./scriptfield.js";

const box = find("#own-likelihood", HTMLElement);
const choice = find("#likelihood", HTMLSelectElement);
const area = find("textarea", HTMLTextAreaElement, box);
const editor = editorOf(area);
const field = new ScriptField(box);

function showIfChosen() {
  box.hidden = choice.value !== "script";
  if (!box.hidden && editor.value.trim() === "") field.showExample(box.dataset.starter);
}
choice.addEventListener("change", () => {
  showIfChosen();
  if (!box.hidden) box.scrollIntoView({ block: "center" });
});
showIfChosen();

// A fault that only the rows show comes with the page, and stands until the text changes.
/** @type {[string, string] | null} */
const fault = JSON.parse(box.dataset.fault ?? "null");
area.addEventListener("compiled", (event) => {
  const { source, error } = /** @type {CustomEvent} */ (event).detail;
  if (fault && !error && source === area.defaultValue) editor.showError({ line: Number(fault[0]), message: fault[1] });
});
