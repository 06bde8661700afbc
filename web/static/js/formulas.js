// Typesets the TeX in a page's prose.
import { findAll } from "./dom.js";

/**
 * Formulas that stand side by side are set apart, so that a phone can stack them.
 * @param {string} tex
 * @param {boolean} displayMode
 * @returns {HTMLElement[]}
 */
function piecesOf(tex, displayMode) {
  /** @type {{render: (tex: string, into: Element, options: object) => void}} */
  const temml = Reflect.get(window, "temml");
  /** @param {string} part */
  function pieceOf(part) {
    const piece = document.createElement("span");
    temml.render(part, piece, { displayMode, throwOnError: true, wrap: "none" });
    return piece;
  }
  try {
    return (displayMode ? tex.split("\\qquad") : [tex]).map(pieceOf);
  } catch {
    return [pieceOf(tex)]; // the space may be inside a group
  }
}

/**
 * TeX that cannot be set stays as it was written, with the reason.
 * @param {HTMLElement} element
 */
function typeset(element) {
  try {
    element.replaceChildren(...piecesOf(element.textContent ?? "", element.matches(".formula")));
  } catch (error) {
    element.replaceChildren(Object.assign(document.createElement("code"), { textContent: element.textContent }));
    element.classList.add("unset");
    element.title = `This formula cannot be shown. ${/** @type {Error} */ (error).message.trim()}`;
  }
}

/** Sets the page's formulas, and any that come later in a slot, as a tally's do. */
export function typesetAll() {
  /** @param {Element} root */
  const within = (root) => findAll(".tex:not(:has(*))", HTMLElement, root).forEach(typeset);
  within(document.body);
  for (const slot of findAll("[data-slot]", HTMLElement)) {
    new MutationObserver(() => within(slot)).observe(slot, { childList: true, subtree: true });
  }
}
