import { Card } from "./cards.js";
import { findAll } from "./dom.js";

/** @import {Figure} from "./figure.js" */

/** @type {Figure[]} */
const figures = JSON.parse(document.querySelector("#figures")?.textContent ?? "[]");
for (const [i, element] of findAll("[data-card]", HTMLElement).entries()) new Card(element).show(figures[i]);

// Choosing a variable loads the page again, so its row is brought back into view within the table.
const [chosen] = findAll(".variables [aria-current]", HTMLElement);
const list = chosen?.closest(".scrolls");
if (list) {
  const below = chosen.getBoundingClientRect().top - list.getBoundingClientRect().top;
  list.scrollTop = below - list.clientHeight / 2;
}
