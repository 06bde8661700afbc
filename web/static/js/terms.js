// Marks the glossary's terms wherever a page has them, so that each explains itself on hover, focus or tap.
import { find } from "./dom.js";
import { meanings } from "./tooltip.js";

/** @import {Entry} from "./tooltip.js" */

const main = find("main", HTMLElement);
/** Controls have a meaning of their own, tables' cells hold data, and an unseen term would be an unseen Tab stop. */
const passedOver = `a, button, summary, select, textarea, output, label:has([type=radio], [type=checkbox]), h1, dt, td, bdi, code, pre,
  svg, math, [popover], [role=status], [aria-hidden=true], [data-unexplained], .term, .canvas, .legend, .note, .listing, .columns,
  .unseen, script`;
/** A term is marked once in each of these. */
const passages = "section, header, figure, [data-slot], .glossary > div, .card, main";

/** Entries by their spellings, in lower case. @type {Map<string, Entry>} */
const words = new Map();
/** Symbols keep their case. @type {Map<string, Entry>} */
const symbols = new Map();
/** @type {WeakMap<Element, Map<Entry, Element>>} */
const marked = new WeakMap();

/**
 * Says whether an element is the first of its entry in its passage, and if so, notes it.
 * @param {Element} near
 * @param {Entry} entry
 * @param {Element} element
 * @returns {boolean}
 */
function claimFirst(near, entry, element) {
  const passage = near.closest(passages) ?? main;
  const firsts = marked.get(passage) ?? new Map();
  if (firsts.get(entry)?.isConnected || passage.id === entry.link.split("#")[1]) return false;
  marked.set(passage, firsts.set(entry, element));
  return true;
}

/**
 * @param {Text} node
 * @param {RegExp} pattern
 */
function markWords(node, pattern) {
  const parent = /** @type {HTMLElement} */ (node.parentElement);
  const matches = [...node.data.matchAll(pattern)];
  if (matches.length === 0) return;
  const inProse = parent.closest(".text") !== null;
  // One span holds all the pieces, or a flex box would lay each out by itself.
  const whole = document.createElement("span");
  let rest = node;
  let used = 0;
  for (const match of matches) {
    const entry = symbols.get(match[1]) ?? words.get(match[1].toLowerCase());
    const term = Object.assign(document.createElement("span"), { className: "term", tabIndex: 0 });
    if (!entry || (entry.kind === "everyday" && !inProse) || !claimFirst(parent, entry, term)) continue;
    if (!whole.isConnected) parent.insertBefore(whole, node).append(node);
    const text = rest.splitText(match.index - used);
    rest = text.splitText(match[0].length);
    used = match.index + match[0].length;
    whole.insertBefore(term, text).append(text);
    meanings.set(term, entry);
  }
}

/** Every symbol answers a pointer, but only the first of each takes a turn of the Tab key. */
function markFormulas() {
  for (const letter of main.querySelectorAll("mi, mo")) {
    const isPriorVariance = letter.parentElement?.matches("msubsup") && letter.parentElement.textContent === "σx2";
    const element = isPriorVariance && letter.parentElement ? letter.parentElement : letter;
    const entry = symbols.get(isPriorVariance ? "σ_x" : (letter.textContent ?? ""));
    if (!entry || meanings.has(element)) continue;
    element.classList.add("term");
    meanings.set(element, entry);
    if (claimFirst(element, entry, element)) element.setAttribute("tabindex", "0");
  }
}

/**
 * @param {Node} root
 * @param {RegExp} pattern
 */
function markAll(root, pattern) {
  if (!root.isConnected || (root instanceof Element ? root : root.parentElement)?.closest(passedOver)) return;
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT, (node) => {
    if (!(node instanceof Element)) return NodeFilter.FILTER_ACCEPT;
    return node.matches(passedOver) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_SKIP;
  });
  const nodes = root instanceof Text ? [root] : [];
  while (walker.nextNode()) nodes.push(/** @type {Text} */ (walker.currentNode));
  for (const node of nodes) markWords(node, pattern);
}

/** @param {Entry[]} entries */
function explain(entries) {
  for (const entry of entries) {
    for (const spelling of [entry.term, ...entry.forms]) {
      if (entry.kind === "symbol") symbols.set(spelling, entry);
      else words.set(spelling.toLowerCase(), entry);
    }
  }
  // In running text a Latin letter is seldom a symbol, and "curve" is seldom the sampler.
  const spellings = [...words.keys(), ...symbols.keys()].filter((text) => !/^([a-z]|curve)$/i.test(text));
  const choices = spellings.sort((a, b) => b.length - a.length).join("|");
  const inWord = "[\\w\\u00c0-\\u1fff-]"; // Unicode's own class of letters is slow to compile
  const pattern = new RegExp(`(?<!${inWord})(${choices})s?(?!${inWord})`, "gi");
  markAll(main, pattern);
  markFormulas();

  const observer = new MutationObserver((changes) => {
    for (const { addedNodes } of changes) for (const node of addedNodes) markAll(node, pattern);
    observer.takeRecords(); // drops the changes that marking has just made
  });
  for (const slot of main.querySelectorAll("[data-slot]")) observer.observe(slot, { childList: true });
  document.body.dataset.explained = "";
}

// Without the glossary the page works as well.
const answer = await fetch(document.body.dataset.glossary ?? "").catch(() => undefined);
if (answer?.ok) explain(await answer.json());
