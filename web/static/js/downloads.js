import { find, findAll } from "./dom.js";
import { setUpPredictions } from "./predict.js";

/**
 * Makes the downloads of a run's page follow the chosen sampler.
 * @returns {(ready: boolean) => void} tells them whether there are draws to give
 */
export function setUpDownloads() {
  const form = find("#results", HTMLFormElement);
  const sampler = find("select", HTMLSelectElement, form);
  const followSampler = () => {
    for (const link of findAll("a", HTMLAnchorElement, form))
      link.search = sampler.value && String(new URLSearchParams({ sampler: sampler.value }));
  };
  sampler.addEventListener("change", followSampler);
  followSampler();

  setUpPredictions(form);

  return (ready) => {
    form.hidden = find("#report", HTMLElement).hidden = !ready;
    find("#no-results", HTMLElement).hidden = ready;
  };
}
