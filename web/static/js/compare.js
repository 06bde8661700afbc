import { findAll } from "./dom.js";
import "./panels.js";
import "./sources.js";

// The figure has a row for each sampler, and their labels need room.
for (const plots of findAll("[data-samplers]", HTMLElement)) {
  const height = Math.min(9 + 1.5 * Number(plots.dataset.samplers), 300); // a canvas can be only so tall
  plots.style.gridAutoRows = `${Math.max(25, height)}rem`;
}
