// /write: whatever is typed goes to the picture at once, and then to the check and the race.
import { showChecks } from "./check.js";
import { find, findAll, link, notify, save, setText } from "./dom.js";
import { Duel } from "./duel.js";
import { editorOf } from "./editor.js";
import { Notebook } from "./notebook.js";
import { pack } from "./packed.js";
import { Steps } from "./steps.js";
import { View } from "./view.js";

/** @import {Compiled} from "./editor.js" */

const area = find("[name=source]", HTMLTextAreaElement);
const editor = editorOf(area);
const notebook = new Notebook(area);
const view = new View();
const steps = new Steps(view, (error) => editor.showError(error));
const duel = new Duel(view);
showChecks(find("[data-checks]", HTMLElement), area);

/** @returns {Promise<{source: string, label: string}>} */
const script = async () => ({ source: await pack(editor.value), label: notebook.name });

area.addEventListener("edited", () => {
  steps.withdraw("");
  duel.withdraw("The race follows the check.");
});
area.addEventListener("compiled", async (event) => {
  const { source, error } = /** @type {CustomEvent<Compiled>} */ (event).detail;
  if (error) {
    steps.withdraw(`Line ${error.line} has an error.`);
    return duel.withdraw(`The race waits until line ${error.line} is mended.`);
  }
  const packed = await pack(source);
  if (source === editor.value) steps.show(packed);
});
// A race checks its scripts too, and by now that costs nothing.
area.addEventListener("checked", async () => {
  const [source, entry] = [editor.value, await script()];
  if (source !== editor.value) return;
  duel.enter(entry);
  find("#isotropic", HTMLElement).hidden = /^[^#\n]*\bgamma\b/m.test(source);
});

addEventListener("embed", (event) => {
  const query = /** @type {CustomEvent<URLSearchParams>} */ (event).detail;
  query.set("source", editor.value);
  query.set("label", notebook.name);
});

// Another script opens with the same target, rival and data.
find("#library", HTMLElement).addEventListener("click", ({ target }) => {
  const way = target instanceof Element && target.closest("a[href]");
  if (!(way instanceof HTMLAnchorElement)) return;
  const query = new URLSearchParams(way.search);
  for (const [name, value] of view.query()) query.set(name, value);
  way.search = String(query);
});
const chooser = find("#file", HTMLInputElement);
chooser.addEventListener("change", async () => {
  if (chooser.files?.length) await notebook.open(chooser.files[0]);
  chooser.value = "";
  find("#library", HTMLElement).hidePopover();
});

const address = find("#address", HTMLInputElement);
find("#sharing", HTMLElement).addEventListener("beforetoggle", async () => {
  const entry = await script();
  const own = new URLSearchParams(entry);
  /** @type {Record<string, string>} */
  const ways = {
    stage: `/?stage&${duel.fieldsFor(entry)}`,
    form: `/new?${duel.fieldsFor(entry)}`,
    playground: steps.inPlayground(entry.source),
    challenge: `/challenge?${own}`,
  };
  for (const way of findAll("[data-send]", HTMLAnchorElement)) way.href = link(ways[way.dataset.send ?? ""]);
  address.value = location.origin + link(`/write?${new URLSearchParams([...own, ...view.query()])}`);
  setText(find("#copy", HTMLElement), "Copy");
});
find("#copy", HTMLElement).addEventListener("click", () => {
  address.select();
  // A class reaches its server without HTTPS, where there is no navigator.clipboard.
  setText(find("#copy", HTMLElement), document.execCommand("copy") ? "Copied" : "Copy it by hand");
});
find("#download", HTMLElement).addEventListener("click", () => {
  save(new Blob([editor.value], { type: "text/x-python" }), `${notebook.name}.py`);
});

// Habit will press Ctrl+S.
area.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  notify("Drafts are saved as you type. For a file, choose Share.");
  setTimeout(() => notify(""), 4000);
});
