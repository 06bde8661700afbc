// Downloads the scripts that a page shows.
import { findAll, save } from "./dom.js";

for (const button of findAll("[data-save-as]", HTMLElement)) {
  const source = button.closest(".source")?.querySelector("pre")?.textContent ?? "";
  button.addEventListener("click", () => save(new Blob([source]), button.dataset.saveAs ?? ""));
}
