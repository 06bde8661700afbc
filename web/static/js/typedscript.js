// An editor whose text is one of a page's settings, and so lives in its address.
import { showChecks } from "./check.js";
import { find, findAll } from "./dom.js";
import { editorOf } from "./editor.js";
import { pack, unpack } from "./packed.js";
import { ScriptField } from "./scriptfield.js";

/** @import {ScriptError} from "./editor.js" */

export class TypedScript {
  #setting;
  #editor;
  #field;
  #section;
  #isChecked = false;
  /** Whether the text was written here, and did not come with an address. */
  #isOwn = false;
  /** The setting and the text, as they were when they last agreed. */
  #agreed;
  /** That of the agreed text, as it ran. @type {ScriptError | undefined} */
  #failure;

  /**
   * @param {HTMLElement} section which has the editor, and a hidden field for the packed text
   * @param {(settings: Record<string, string>) => void} onEdit
   */
  constructor(section, onEdit) {
    const [area, field] = [find("textarea", HTMLTextAreaElement, section), new ScriptField(section)];
    this.#setting = find("input[data-view]", HTMLInputElement, section);
    this.#editor = editorOf(area);
    this.#field = field;
    this.#section = section;
    area.addEventListener("input", () => {
      this.#isOwn = true;
    });
    this.#agreed = { packed: this.#setting.value, source: area.value };
    // Packing takes a moment, which a page that is being left does not have. A setting may hold plain text too.
    addEventListener("beforeunload", () => {
      if (area.value === this.#agreed.source) return;
      this.#agreed = { packed: area.value, source: area.value };
      onEdit({ [this.#setting.name]: area.value });
      dispatchEvent(new Event("saveview"));
    });
    // A text with a mistake is kept too, or a reload would lose it.
    area.addEventListener("compiled", async () => {
      const { source } = field.script;
      const packed = source === this.#setting.dataset.default ? "" : await pack(source);
      if (source !== field.script.source) return;
      if (source === this.#agreed.source) return this.#failure && this.#editor.showError(this.#failure);
      [this.#agreed, this.#failure] = [{ packed, source }, undefined];
      onEdit({ [this.#setting.name]: packed });
    });
  }

  /** A sampler is checked from when it is first on show. */
  #startChecks() {
    const [panel] = findAll("[data-checks]", HTMLElement, this.#section);
    if (!panel || this.#section.hidden || this.#isChecked) return;
    this.#isChecked = true;
    showChecks(panel, find("textarea", HTMLTextAreaElement, this.#section));
    this.#editor.load(this.#editor.value);
  }

  /** Catches up with the page's settings. Following a teacher can change the text among them. */
  async follow() {
    this.#startChecks();
    const packed = this.#setting.value;
    if (packed === this.#agreed.packed) return;
    const source = packed ? await unpack(packed).catch(() => packed) : (this.#setting.dataset.default ?? "");
    if (packed !== this.#setting.value) return;
    [this.#agreed, this.#failure] = [{ packed, source }, undefined];
    if (this.#isOwn) this.#field.setAside(this.#field.script);
    this.#isOwn = false;
    this.#field.show({ source, label: "" });
  }

  /**
   * Marks the line at which the script failed as it ran, unless its text has changed since.
   * @param {URLSearchParams} query that it ran with
   * @param {ScriptError | undefined} failure
   */
  showFailure(query, failure) {
    const isCurrent = (query.get(this.#setting.name) ?? "") === this.#agreed.packed;
    if (!isCurrent || this.#editor.value !== this.#agreed.source) return;
    if (failure || this.#failure) this.#editor.showError(failure ?? null);
    this.#failure = failure;
  }
}
