// On a phone, a strip of plots stays at the top of the screen and shows one at a time.
import { find, findAll } from "./dom.js";

/** @param {string} name the card to show */
export function turnTo(name) {
  for (const tab of findAll("[data-tab]", HTMLElement)) tab.ariaPressed = String(tab.dataset.tab === name);
  for (const card of findAll(".strip > [data-card]", HTMLElement))
    card.classList.toggle("away", card.dataset.card !== name);
}

for (const tab of findAll("[data-tab]", HTMLElement))
  tab.addEventListener("click", () => turnTo(tab.dataset.tab ?? ""));
turnTo(find("[data-tab]", HTMLElement).dataset.tab ?? "");
