// The samplers that a lesson has its reader write. Each is kept as a draft, so that /write has it too.
import { showChecks } from "./check.js";
import { find, findAll, link, notify } from "./dom.js";
import { freeName, onDraftsChange, readDraft, saveDraft } from "./drafts.js";
import { editorOf } from "./editor.js";
import { pack } from "./packed.js";

/** @param {HTMLElement} task */
function setUp(task) {
  const area = find("textarea", HTMLTextAreaElement, task);
  const [editor, id] = [editorOf(area), `lesson-${task.dataset.task}`];

  function catchUp() {
    const draft = readDraft(id);
    if (draft && draft.source !== editor.value) editor.load(draft.source);
  }

  area.addEventListener("input", () => {
    try {
      saveDraft({ id, name: readDraft(id)?.name ?? freeName(`my ${task.dataset.task}`), source: editor.value });
    } catch {
      notify("Your script is not saved: the browser's storage is full.");
    }
  });
  area.addEventListener("compiled", async () => {
    const query = new URLSearchParams({
      draft: id,
      label: `my-${task.dataset.task}`,
      source: await pack(editor.value),
    });
    find("[data-carry-on]", HTMLAnchorElement, task).href = link(`/write?${query}`);
  });
  find("[data-restart]", HTMLElement, task).addEventListener("click", () => {
    const draft = readDraft(id);
    if (!draft || draft.source === area.defaultValue) return;
    const { name } = saveDraft({ name: freeName(draft.name), source: draft.source });
    saveDraft({ ...draft, source: area.defaultValue });
    notify(`What you had written is kept among your drafts on the Write page, as ${name}.`);
  });
  onDraftsChange(catchUp);
  catchUp();
  showChecks(find("[data-checks]", HTMLElement, task), area);
}

for (const task of findAll("[data-task]", HTMLElement)) setUp(task);
