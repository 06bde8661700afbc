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
// A lecturer's lessons need more than ours: Greek capitals, bold, script and blackboard letters, accents and the usual signs.
const [capitals, variants, bold, boldGreek, script, blackboard] = [
  range(0x391, 0x3a9),
  `ϑϕϖϱϵ${range(0x1d715, 0x1d71b)}`,
  `${range(0x1d400, 0x1d433)}𝟎𝟏`,
  range(0x1d736, 0x1d74e),
  `${range(0x1d49c, 0x1d4b5)}ℬℰℱℋℐℒℳℛ`,
  "𝔼𝕀𝕍𝟙ℂℕℙℚℝℤ",
];
const accents = "ˆˇ˙¨˜¯‾\u0302\u0303\u0304\u0305\u0307\u20d7⏞⏟";
const signs = "\u00a0×−′″√∑∏∫∂∇∞∝≈≃≡≠≤≥≪≫∼∣∥‖⊤⟂⊥±·⋅∘∗⊗⊙∈∉⊂⊆∪∩∅∀∃∧∨…⋯⋮⋱←→↦⇒⇔⟶⟹⟨⟩⌊⌋⌈⌉";
const ours = [ascii, greek, italicLatin, italicGreek, "ℎℓ"];
const letters = [...ours, capitals, variants, bold, boldGreek, script, blackboard, accents, signs].join("");

const font = await readFile(`${from}/files/stix-two-math-latin-400-normal.woff2`);
await writeFile(`${to}/math.woff2`, await subsetFont(font, letters, { targetFormat: "woff2" }));
await copyFile(`${from}/LICENSE`, `${to}/LICENSE`);
