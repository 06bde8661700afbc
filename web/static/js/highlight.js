import "../vendor/prism/prism-core.min.js";
import "../vendor/prism/prism-python.min.js";

Prism.manual = true;

/** @typedef {{text: string, kind: string}} Piece */

const { comment, string, keyword, boolean, number, operator, ...python } = /** @type {Record<string, object>} */ (
  Prism.languages.python
);
// A script has its own functions in place of Python's, so whatever is called is coloured alike.
const grammar = {
  comment,
  docstring: python["triple-quoted-string"],
  string,
  definition: python.function,
  keyword,
  boolean,
  call: /\b[a-z_]\w*(?=\()/i,
  constant: /\b(?:[A-Z][A-Z_]+|pi|inf|gamma)\b/,
  field: { pattern: /([\w)]\.)[a-z_]\w*/, lookbehind: true },
  number,
  operator,
};

/** A text longer than this is no script, and colouring it would stall the page. */
const longestColoured = 1 << 15;

/**
 * @param {string} source
 * @returns {Piece[][]} line by line
 */
export function highlight(source) {
  /** @type {Piece[][]} */
  const lines = [[]];
  let start = 0;
  for (const token of source.length > longestColoured ? [source] : Prism.tokenize(source, grammar)) {
    const kind = typeof token === "string" ? "" : `code-${token.alias ?? token.type}`;
    for (const [i, text] of source
      .slice(start, start + token.length)
      .split("\n")
      .entries()) {
      if (i > 0) lines.push([]);
      if (text) lines[lines.length - 1].push({ text, kind });
    }
    start += token.length;
  }
  return lines;
}
