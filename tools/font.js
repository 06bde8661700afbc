// Cuts STIX Two Math down to the letters and signs that formulas use. The whole font would double a page's weight.
import { copyFile, readFile, writeFile } from "node:fs/promises";
import subsetFont from "subset-font";

const [from, to] = ["node_modules/@fontsource/stix-two-math", "web/static/vendor/stix"];

/** @type {(first: number, last: number) => string} */
const range = (first, last) => String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

// A browser sets a formula's letters in Unicode's mathematical italics, where h stands apart.
const [ascii, greek, italicLatin, italicGreek] = [
  range(0x20, 0x7e),
  range(0x3b1, 0x3c9),
  range(0x1d434, 0x1d467),
  range(0x1d6fb, 0x1d714),
];
const letters = `${ascii}${greek}${italicLatin}${italicGreek}ℎℓ\u00a0×−′√∑∇∝≈≤≥∣⋯←`;

const font = await readFile(`${from}/files/stix-two-math-latin-400-normal.woff2`);
await writeFile(`${to}/math.woff2`, await subsetFont(font, letters, { targetFormat: "woff2" }));
await copyFile(`${from}/LICENSE`, `${to}/LICENSE`);
