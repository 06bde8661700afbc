import { findAll } from "./dom.js";
import "./panels.js";

// The figure has a row for each sampler, and their labels need room.
for (const plots of findAll("[data-samplers]", HTMLElement)) {
  plots.style.gridAutoRows = `${Math.max(25, 9 + 1.5 * Number(plots.dataset.samplers))}rem`;
}
