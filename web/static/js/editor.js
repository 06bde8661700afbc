// A script's editor: a textarea with clear ink, over a coloured copy of its text.
// The textarea sends "edited" whenever its text changes, and "compiled" once that text's errors are known.
import { find, findAll, oneAtATime, request, setText } from "./dom.js";
import { highlight } from "./highlight.js";
import { addIndenting } from "./indenting.js";

/** @import {Piece} from "./highlight.js" */
/** @typedef {{line: number, column?: number, message: string}} ScriptError */
/** A "compiled" event's detail. @typedef {{source: string, error: ScriptError | null, tuning?: string}} Compiled */

/** Typing has paused after this many milliseconds. */
const pause = 120;

/**
 * @param {Piece[]} pieces
 * @param {number} column where the word to underline begins, from 1, or 0 for none
 * @returns {HTMLElement}
 */
function lineOf(pieces, column) {
  const line = document.createElement("div");
  /** @type {(text: string, className: string) => void} */
  const add = (textContent, className) => {
    if (textContent) line.append(Object.assign(document.createElement("span"), { textContent, className }));
  };
  let offset = column - 1;
  for (const { text, kind } of pieces) {
    const letters = [...text];
    const rest = offset >= 0 ? letters.slice(offset).join("") : "";
    const [word] = rest.match(/^([\p{L}\w]+|\S+)/u) ?? [];
    if (word) {
      add(letters.slice(0, offset).join(""), kind);
      add(word, `${kind} at-fault`);
      add(rest.slice(word.length), kind);
    } else add(text, kind);
    offset -= letters.length;
  }
  return line;
}

class Editor {
  #area;
  #root;
  #copy;
  #status;
  #callout = Object.assign(document.createElement("p"), { className: "callout" });
  /** @type {ScriptError | null} */
  #error = null;
  /** What each line of the copy was drawn from. @type {string[]} */
  #drawn = [];
  #waiting = 0;

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.#area = area;
    this.#root = /** @type {HTMLElement} */ (area.closest(".editor"));
    this.#copy = find(".copy", HTMLElement, this.#root);
    this.#status = find("[role=status]", HTMLElement, this.#root);
    this.#copy.replaceChildren();
    addIndenting(area);
    area.addEventListener("input", () => {
      dispatchEvent(new Event("takeover")); // or a teacher who is followed would write over it
      this.#changed(pause);
    });
    // Chrome tells the document, and Firefox the textarea, from which it bubbles.
    document.addEventListener("selectionchange", () => this.#placeCallout());
    this.#status.addEventListener("click", () => this.goToError());
    this.#root.classList.add("coloured");
    this.#changed(0);
  }

  get value() {
    return this.#area.value;
  }

  /** @param {string} text replaces what is there, with no "input" event and no way back by Undo */
  load(text) {
    this.#area.value = text;
    this.#error = null;
    this.recompile();
  }

  recompile() {
    this.#changed(0);
  }

  /** @param {ScriptError | null} error stays until the text is next compiled */
  showError(error) {
    this.#error = error;
    this.#area.ariaInvalid = String(error !== null);
    this.#root.classList.toggle("faulty", error !== null);
    const [button, message] = this.#status.children;
    setText(button, error ? `Go to line ${error.line}` : "");
    setText(message, error?.message ?? "");
    setText(this.#callout, error ? `Line ${error.line}: ${error.message}` : "");
    this.#draw();
  }

  goToError() {
    if (!this.#error) return;
    const { line, column } = this.#error;
    const earlier = this.value.split("\n").slice(0, line - 1);
    const caret = earlier.reduce((sum, text) => sum + text.length + 1, (column || 1) - 1);
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(caret, caret);
    this.#copy.children[line - 1]?.scrollIntoView({ block: "center" });
  }

  /** @param {number} delay */
  #changed(delay) {
    this.#draw();
    this.#area.dispatchEvent(new Event("edited"));
    clearTimeout(this.#waiting);
    this.#waiting = setTimeout(this.#compile, delay);
  }

  #compile = oneAtATime(async () => {
    const [source, trouble] = [this.value, find(".trouble", HTMLElement, this.#root)];
    try {
      const answer = await request("POST", this.#root.dataset.compiles ?? "", source);
      const compiled = await answer.json();
      setText(trouble, "");
      if (source !== this.value) return;
      this.showError(compiled.error);
      this.#area.dispatchEvent(new CustomEvent("compiled", { bubbles: true, detail: { source, ...compiled } }));
    } catch (failure) {
      setText(trouble, /** @type {Error} */ (failure).message);
      clearTimeout(this.#waiting);
      this.#waiting = setTimeout(this.#compile, 2000);
    }
  });

  /** Replaces the lines between the first and the last that have changed. */
  #draw() {
    const lines = highlight(this.value);
    const faulty = this.#error ? Math.min(this.#error.line, lines.length) - 1 : -1;
    const columnAt = (/** @type {number} */ i) => (i === faulty && this.#error?.column) || 0;
    const [was, now] = [this.#drawn, lines.map((pieces, i) => JSON.stringify([pieces, i === faulty, columnAt(i)]))];
    const most = Math.min(was.length, now.length);
    let [head, tail] = [0, 0];
    while (head < most && was[head] === now[head]) head++;
    while (head + tail < most && was.at(-1 - tail) === now.at(-1 - tail)) tail++;

    const fresh = new DocumentFragment();
    for (let i = head; i < now.length - tail; i++) {
      fresh.appendChild(lineOf(lines[i], columnAt(i))).classList.toggle("faulty", i === faulty);
    }
    for (const line of [...this.#copy.children].slice(head, was.length - tail)) line.remove();
    this.#copy.insertBefore(fresh, this.#copy.children[head] ?? null);
    this.#drawn = now;
    this.#placeCallout();
  }

  /** The message hangs under its line, or a little lower where it would hide the caret. */
  #placeCallout() {
    if (!this.#error) return this.#callout.remove();
    const linesHidden = 3;
    const caret = this.value.slice(0, this.#area.selectionEnd).split("\n").length;
    const below = document.activeElement === this.#area ? caret - this.#error.line : 0;
    const line = below > 0 && below <= linesHidden ? caret : this.#error.line;
    const under = this.#copy.children[line - 1] ?? this.#copy.lastElementChild;
    if (this.#callout.parentElement !== under) under.append(this.#callout);
  }
}

/** @type {WeakMap<HTMLTextAreaElement, Editor>} */
const editors = new WeakMap();

/**
 * @param {HTMLTextAreaElement} area of the editor component
 * @returns {Editor}
 */
export function editorOf(area) {
  const editor = editors.get(area) ?? new Editor(area);
  editors.set(area, editor);
  return editor;
}

for (const area of findAll(".editor textarea", HTMLTextAreaElement)) editorOf(area);
