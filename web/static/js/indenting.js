// What Enter, Tab and Backspace do in Python.

const indent = "    ";

/**
 * Replaces a range in a way that Undo can take back.
 * @param {HTMLTextAreaElement} area
 * @param {string} text
 */
function replace(area, text, start = area.selectionStart, end = area.selectionEnd) {
  if (area.value.slice(start, end) === text) return area.setSelectionRange(end, end);
  area.setSelectionRange(start, end);
  if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
  area.setRangeText(text, start, end, "end");
  area.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @type {(area: HTMLTextAreaElement) => string} */
const beforeCaret = ({ value, selectionStart }) => value.slice(0, selectionStart).split("\n").at(-1) ?? "";

/**
 * @param {string} line
 * @returns {string} the indentation of the next
 */
function indentAfter(line) {
  const [present, code] = [line.match(/^[ \t]*/)?.[0] ?? "", line.replace(/#.*/, "").trim()];
  const unclosed = code.split(/[([]/).length - code.split(/[)\]]/).length;
  if (code.endsWith(":") || unclosed > 0) return present + (present.endsWith("\t") ? "\t" : indent);
  return /^(return|break|continue|pass)\b/.test(code) ? outdent(present) : present;
}

/** @type {(line: string) => string} */
const outdent = (line) => line.replace(/^( {1,4}|\t)/, "");

/**
 * @param {HTMLTextAreaElement} area
 * @param {(lines: string[]) => string[]} change what becomes of the lines that the selection touches
 */
function changeLines(area, change) {
  const { value, selectionStart: from, selectionEnd: to } = area;
  const start = from - beforeCaret(area).length;
  const end = `${value}\n`.indexOf("\n", Math.max(from, to - 1));
  const changed = change(value.slice(start, end).split("\n")).join("\n");
  replace(area, changed, start, end);
  const caret = Math.max(start, from + changed.length - (end - start));
  area.setSelectionRange(from === to ? caret : start, from === to ? caret : start + changed.length);
}

/** @param {string[]} lines */
function toggleComments(lines) {
  const written = lines.filter((line) => line.trim());
  if (written.every((line) => /^\s*#/.test(line))) return lines.map((line) => line.replace(/# ?/, ""));
  const margin = Math.min(...written.map((line) => line.search(/\S/)));
  return lines.map((line) => line.trim() && `${line.slice(0, margin)}# ${line.slice(margin)}`);
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {InputEvent} event
 * @returns {[string, number] | undefined} the text to put in its place, and how much before the caret that replaces
 */
function editFor(area, { inputType, data }) {
  const before = beforeCaret(area);
  if (inputType === "insertLineBreak") return [`\n${indentAfter(before)}`, before.trim() ? 0 : before.length];
  if (inputType === "deleteContentBackward" && area.selectionStart === area.selectionEnd && /^ +$/.test(before)) {
    return ["", before.length % indent.length || indent.length];
  }
  // Phones curl quotes, and slides and web pages bring tabs, unbreakable spaces and a longer minus.
  if (data && ["insertText", "insertFromPaste"].includes(inputType) && /[\t\u00a0−‘’“”]/.test(data)) {
    /** @type {Record<string, string>} */
    const plain = { "\t": indent, "\u00a0": " ", "−": "-", "‘": "'", "’": "'", "“": '"', "”": '"', "\r": "" };
    return [Array.from(data, (letter) => plain[letter] ?? letter).join(""), 0];
  }
}

/**
 * Tab indents once the user has clicked or typed here. Before that, and after Escape, it moves on as elsewhere.
 * @param {HTMLTextAreaElement} area
 */
export function addIndenting(area) {
  let [takesTab, replacing] = [false, false];
  area.addEventListener("pointerdown", () => {
    takesTab = true;
  });
  area.addEventListener("blur", () => {
    takesTab = false;
  });
  area.addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (!["Tab", "Shift"].includes(key)) takesTab = key !== "Escape";
    if (key === "/" && (ctrlKey || metaKey)) changeLines(area, toggleComments);
    else if (key !== "Tab" || !takesTab || ctrlKey || metaKey || altKey) return;
    else if (shiftKey) changeLines(area, (lines) => lines.map(outdent));
    else if (area.selectionStart === area.selectionEnd) replace(area, indent.slice(beforeCaret(area).length % 4));
    else changeLines(area, (lines) => lines.map((line) => line && indent + line));
    event.preventDefault();
  });
  // A phone's keyboard sends no keys to speak of, but it does send this.
  area.addEventListener("beforeinput", (event) => {
    const edit = event.cancelable && !replacing && editFor(area, event);
    if (!edit) return;
    event.preventDefault();
    replacing = true;
    replace(area, edit[0], area.selectionStart - edit[1]);
    replacing = false;
  });
}
