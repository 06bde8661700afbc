// The dialog in which one of a form's scripts is added, edited or removed.
import { find, link, request } from "./dom.js";
import { pack, unpack } from "./packed.js";
import { labelFor, ScriptField } from "./scriptfield.js";

/** @import {Script} from "./scriptfield.js" */

/**
 * @typedef {object} Task
 * @property {Script} [script] the one to edit. Its source is packed, as is that of the one that is saved
 * @property {string} verdict what the race says of it, if anything
 * @property {string[]} otherLabels
 * @property {(script: Script, tuning: string) => void} onSave
 * @property {() => void} onRemove
 */

/** As the server has it. */
const validLabel = /^[\p{L}\p{N}][\p{L}\p{N} ._=+()-]{0,39}$/u;

const template = find("#script-dialog-template", HTMLTemplateElement);
template.replaceWith(template.content);
const [dialog, remove] = [find("#script-dialog", HTMLDialogElement), find("#remove-script", HTMLElement)];
/** @type {Task} */
let task;
/** The source that the form has, or the example that a new script starts from. */
let kept = "";
const field = new ScriptField(dialog, find("[name=label]", HTMLInputElement, dialog), () => task.otherLabels);

/** @param {Task} next */
export async function open(next) {
  task = next;
  const { script } = task;
  if (script) field.show({ ...script, source: await unpack(script.source).catch(() => script.source) });
  else field.showExample();
  kept = field.script.source;
  Object.assign(find("#script-check", HTMLElement), { textContent: task.verdict, hidden: task.verdict === "" });
  remove.hidden = !script;
  if (!dialog.open) dialog.showModal();
}

/** A script that does not compile stays in the dialog, where its error is at its line. */
async function save() {
  const { source } = field.script;
  const label = field.script.label || labelFor("", task.otherLabels);
  if (!validLabel.test(label)) {
    return field.refuse("A label has letters, digits, spaces and ._=+()-, and starts with a letter or a digit.");
  }
  if (task.otherLabels.some((other) => other.toLowerCase() === label.toLowerCase())) {
    return field.refuse("Another script has that label.");
  }
  const { error, tuning } = await (await request("POST", link("/api/script/sampler"), source)).json();
  if (error) return field.refuse(`Line ${error.line}: ${error.message}`);
  const packed = await pack(source);
  if (!dialog.open) return; // it was cancelled, or a first press has saved it
  kept = source;
  dialog.close();
  task.onSave({ source: packed, label }, tuning);
}

/** However the dialog goes, what was typed in it can be brought back. */
function keepUnsaved() {
  if (field.script.source !== kept) field.setAside(field.script);
}

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  save().catch((error) => field.refuse(error.message));
});
remove.addEventListener("click", () => {
  field.setAside(field.script);
  dialog.close();
  task.onRemove();
});
find("#close-script", HTMLElement).addEventListener("click", () => dialog.close());
// In the editor, Esc frees the Tab key.
dialog.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && event.target instanceof HTMLTextAreaElement) event.preventDefault();
});
dialog.addEventListener("close", keepUnsaved);
addEventListener("pagehide", () => dialog.open && keepUnsaved());
dialog.addEventListener("input", () => field.refuse(""));
dialog.addEventListener("compiled", async () => {
  const { source, label } = field.script;
  find("#write-script", HTMLAnchorElement).search = String(new URLSearchParams({ source: await pack(source), label }));
});
