// An editor whose text is one of a page's settings, and so lives in its address.
import { find } from "./dom.js";
import { editorOf } from "./editor.js";
import { pack, unpack } from "./packed.js";
import { ScriptField } from "./scriptfield.js";

/** @import {ScriptError} from "./editor.js" */

export class TypedScript {
  #setting;
  #editor;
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
    this.#agreed = { packed: this.#setting.value, source: area.value };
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

  /** Shows the setting's text, if something else has changed that, as following a teacher does. */
  async follow() {
    const packed = this.#setting.value;
    if (packed === this.#agreed.packed) return;
    const source = packed ? await unpack(packed).catch(() => packed) : (this.#setting.dataset.default ?? "");
    if (packed !== this.#setting.value) return;
    [this.#agreed, this.#failure] = [{ packed, source }, undefined];
    this.#editor.load(source);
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
