// Fits a plot's text to the room that it has, by measuring it.

/** @typedef {{size: number, family: string, bold?: boolean}} Type */
/** @typedef {{lines: string[], type: Type}} Title */

const ruler = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));

/** The distance between lines of text, for a size of 1. */
export const leading = 1.15;

/**
 * @param {Type} type
 * @returns {string}
 */
export function fontOf({ size, family, bold }) {
  return `${bold ? 600 : 400} ${size}px ${family}`;
}

/**
 * @param {string} text
 * @param {Type} type
 * @returns {number}
 */
export function widthOf(text, type) {
  ruler.font = fontOf(type);
  return ruler.measureText(text).width;
}

/**
 * Takes letters from the middle of a name that is too wide, since long names tend to differ at their ends.
 * @param {string} name
 * @param {Type} type
 * @param {number} room
 * @returns {string}
 */
export function abridged(name, type, room) {
  const letters = [...name];
  let text = name;
  for (let kept = Math.floor((letters.length - 1) / 2); kept > 0 && widthOf(text, type) > room; kept--) {
    text = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
  }
  return text;
}

/**
 * Breaks text after spaces and underscores, and within a word that is wider than a line.
 * @param {string} text
 * @param {Type} type
 * @param {number} room
 * @returns {string[]} lines, with the spaces at their ends
 */
function wrapped(text, type, room) {
  const fits = (/** @type {string} */ line) => widthOf(line.trim(), type) <= room;
  if (fits(text)) return [text];
  const lines = [""];
  for (const piece of text.split(/(?<=[ _])/).flatMap((word) => (fits(word) ? word : [...word]))) {
    if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines;
}

/**
 * Sets a title in as few lines as it can, and in smaller type to save one. Past three lines it is abridged.
 * @param {string} text
 * @param {Type} type
 * @param {number} room
 * @returns {Title}
 */
export function titleIn(text, type, room) {
  const small = { ...type, size: 0.85 * type.size };
  const [full, reduced] = [wrapped(text, type, room), wrapped(text, small, room)];
  if (full.length <= Math.min(reduced.length, 3)) return { lines: full, type };
  const rest = reduced.length > 2 ? [abridged(reduced.slice(2).join(""), small, room)] : [];
  return { lines: [...reduced.slice(0, 2), ...rest], type: small };
}

/**
 * Says which labels along a line to keep, so that none meets another. It keeps every second, third… if that will do.
 * @param {{centre: number, extent: number}[]} labels in order
 * @returns {boolean[]}
 */
export function thinned(labels) {
  /** @type {(i: number, j: number) => boolean} */
  const clear = (i, j) => Math.abs(labels[i].centre - labels[j].centre) >= (labels[i].extent + labels[j].extent) / 2;
  let stride = 1;
  while (labels.some((_, i) => i > 0 && i % stride === 0 && !clear(i, i - stride))) stride++;
  return labels.map((_, i) => i % stride === 0);
}
