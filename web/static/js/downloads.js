import { find, findAll } from "./dom.js";
import { setUpPredictions } from "./predict.js";

/**
 * Makes the downloads of a run's page follow the chosen sampler.
 * @returns {(ready: boolean) => void} tells them whether there are draws to give
 */
export function setUpDownloads() {
  const form = find("#results", HTMLFormElement);
  const sampler = find("select", HTMLSelectElement, form);
  sampler.addEventListener("change", () => {
    for (const link of findAll("a", HTMLAnchorElement, form))
      link.search = String(new URLSearchParams({ sampler: sampler.value }));
  });

  setUpPredictions(form);

  return (ready) => {
    form.hidden = find("#report", HTMLElement).hidden = !ready;
    find("#no-results", HTMLElement).hidden = ready;
  };
}
