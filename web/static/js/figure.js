// The figures of package viz, as they arrive.

/** @typedef {{at: number, label: string}} Tick */
/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number} min
 * @property {number} max
 * @property {boolean} [log]
 * @property {Tick[]} [ticks]
 * @property {Tick[][]} [tick_sets] for dates, from coarse to fine
 * @property {boolean} [whole]
 * @property {boolean} [hidden]
 */
/**
 * @typedef {object} Mark
 * @property {"line" | "points" | "band" | "boxes" | "rug" | "text" | "heat"} kind
 * @property {[string, string]} colour
 * @property {string} x
 * @property {string} y
 * @property {string} [z]
 * @property {number[]} [dash]
 * @property {number} [width]
 * @property {number} [alpha]
 * @property {boolean} [hollow]
 * @property {string} [label]
 * @property {string} [tag]
 * @property {string} [anchor]
 * @property {string[]} [links]
 * @property {number} [columns]
 * @property {string[]} [ramp]
 * @property {Tick[]} [bar]
 * @property {boolean} [smooth]
 */
/** @typedef {{x: Axis, y: Axis, marks: Mark[] | null, note: string, alt: string, empty?: string, aspect?: number}} Figure */

/**
 * Unpacks a letter for the float size, then base64.
 * @param {string | undefined} packed
 * @returns {Float32Array | Float64Array}
 */
export function values(packed = "f") {
  const text = atob(packed.slice(1));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return packed[0] === "d" ? new Float64Array(bytes.buffer) : new Float32Array(bytes.buffer);
}

/**
 * @param {Mark} mark
 * @returns {string}
 */
export function colourOf(mark) {
  return mark.colour[document.documentElement.dataset.theme === "dark" ? 1 : 0];
}
