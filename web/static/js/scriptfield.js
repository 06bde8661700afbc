// An editor for a script, with the ways to fill it. Whatever replaces the user's own text can be undone.
import { find, findAll, setText } from "./dom.js";
import { listDrafts, onDraftsChange } from "./drafts.js";
import { editorOf } from "./editor.js";

/** @typedef {{source: string, label: string}} Script */

/** Far more than a script may have. The editor says what that is. */
const largestFile = 200_000;

/**
 * The ending sets a script apart from our own sampler of that name.
 * @param {string} name of a draft, an example or a file
 * @param {string[]} taken
 * @returns {string}
 */
export function labelFor(name, taken) {
  const letters = name.replace(/\.(py|txt)$/i, "").replace(/[^\p{L}\p{N} ._=+()-]+/gu, "-");
  const stem = [...letters.replace(/^[^\p{L}\p{N}]+/u, "")].slice(0, 32).join("") || "mine";
  let label = `${stem}.py`;
  for (let n = 2; taken.some((other) => other.toLowerCase() === label.toLowerCase()); n++) label = `${stem}-${n}.py`;
  return label;
}

export class ScriptField {
  #root;
  #textarea;
  #editor;
  #label;
  #otherLabels;
  /** The last that was picked, and so can be picked again. @type {Script} */
  #picked = { source: "", label: "" };

  /**
   * @param {Element} root
   * @param {HTMLInputElement} [label]
   * @param {() => string[]} [otherLabels]
   */
  constructor(root, label, otherLabels = () => []) {
    this.#root = root;
    this.#label = label;
    this.#otherLabels = otherLabels;
    this.#textarea = find("textarea", HTMLTextAreaElement, root);
    this.#editor = editorOf(this.#textarea);

    const [list, file] = [find("[data-pick]", HTMLSelectElement, root), find("[type=file]", HTMLInputElement, root)];
    // A form hears of the change from the textarea, once that has the new text.
    for (const way of [list, file]) way.addEventListener("change", (event) => event.stopPropagation());
    list.addEventListener("change", () => {
      const [{ value, dataset }] = list.selectedOptions;
      list.value = "";
      if (dataset.source !== undefined) this.#pick(value, dataset.source);
    });
    find("[data-open]", HTMLElement, root).addEventListener("click", () => file.click());
    file.addEventListener("change", async () => {
      const [chosen] = file.files ?? [];
      file.value = ""; // so that the same file can be opened again, once it is mended
      if (chosen) await this.#open(chosen);
    });
    find("[data-bring-back]", HTMLElement, root).addEventListener("click", ({ detail }) => {
      const earlier = this.#earlier();
      const isRepeat = detail > 1; // which would swap the two back
      if (earlier && !isRepeat) this.#replace(earlier);
    });
    onDraftsChange(() => this.#listDrafts());
    this.#listDrafts();
    this.#offerEarlier();
  }

  /** @returns {Script} */
  get script() {
    return { source: this.#editor.value, label: this.#label?.value.trim() ?? "" };
  }

  /** @param {Script} script */
  show({ source, label }) {
    this.#editor.load(source);
    if (this.#label) this.#label.value = label;
    this.refuse("");
    this.#offerEarlier();
  }

  /** @param {string} [name] of the example that is the start of the user's own, if not the first */
  showExample(name) {
    const { dataset } = this.#examples().find(({ value }) => value === name) ?? this.#examples()[0];
    this.#picked = { source: dataset.source ?? "", label: labelFor("", this.#otherLabels()) };
    this.show(this.#picked);
  }

  /** @param {string} reason */
  refuse(reason) {
    setText(find("[data-refusal]", HTMLElement, this.#root), reason);
  }

  /**
   * Keeps a text that is about to go, for as long as the tab is open.
   * @param {Script} script
   */
  setAside(script) {
    if (script.source.trim() === "" || script.source === this.#picked.source) return;
    if (this.#examples().some(({ dataset }) => dataset.source === script.source)) return;
    sessionStorage.setItem(this.#asideKey(), JSON.stringify(script));
    this.#offerEarlier();
  }

  #examples() {
    return findAll("optgroup:not([data-drafts]) option", HTMLOptionElement, this.#root);
  }

  /** A sampler's field and a likelihood's may have the same name. */
  #asideKey() {
    return `set aside ${this.#textarea.ariaLabel} ${this.#textarea.name}`;
  }

  /** @returns {Script | null} */
  #earlier() {
    return JSON.parse(sessionStorage.getItem(this.#asideKey()) ?? "null");
  }

  #offerEarlier() {
    const earlier = this.#earlier();
    find("[data-bring-back]", HTMLElement, this.#root).hidden = !earlier || earlier.source === this.script.source;
  }

  /** @param {Script} script */
  #replace(script) {
    dispatchEvent(new Event("takeover"));
    this.setAside(this.script);
    this.show(script);
    this.#textarea.dispatchEvent(new Event("change", { bubbles: true }));
  }

  /**
   * A label that the user gave stays.
   * @param {string} name
   * @param {string} source
   */
  #pick(name, source) {
    const { label } = this.script;
    const given = label !== "" && !label.endsWith(".py");
    const picked = { source, label: given ? label : labelFor(name, this.#otherLabels()) };
    this.#replace(picked);
    this.#picked = picked;
  }

  /** @param {File} file */
  async #open(file) {
    if (file.size > largestFile) return this.refuse(`${file.name} is too large to be a script.`);
    const text = await file.text().catch(() => undefined);
    if (text === undefined || text.includes("\0")) return this.refuse(`${file.name} cannot be read as text.`);
    this.#pick(file.name, text.replace(/\r\n?/g, "\n"));
  }

  #listDrafts() {
    const [group] = findAll("[data-drafts]", HTMLOptGroupElement, this.#root);
    if (!group) return; // drafts are samplers
    group.replaceChildren();
    for (const { name, source } of listDrafts()) group.appendChild(new Option(name, name)).dataset.source = source;
    group.hidden = group.children.length === 0;
  }
}
