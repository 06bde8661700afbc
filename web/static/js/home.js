import { find, findAll, link, oneAtATime } from "./dom.js";
import { setUpOutside } from "./outside.js";
import { pack } from "./packed.js";
import { ScriptField } from "./scriptfield.js";
import { matchSwatches } from "./swatches.js";

const form = find("form.setup", HTMLFormElement);

/** @param {string} name an attribute of the chosen data set */
function ofDataset(name) {
  return form.querySelector("[name=dataset]:checked")?.getAttribute(name);
}

/**
 * @param {string} name
 * @returns {string} what the field of that name holds, if the form has one
 */
function typedIn(name) {
  return String(new FormData(form).get(name) ?? "").trim();
}

/** Shows the chosen data set's settings as placeholders, and turns off the fields that it has no use for. */
function showDefaults() {
  /** @type {Record<string, string>} */
  const defaults = JSON.parse(ofDataset("data-defaults") ?? "{}");
  for (const [name, value] of Object.entries(defaults)) {
    for (const field of findAll(`[name=${name}]`, HTMLInputElement, form)) {
      field.placeholder = value;
      field.disabled = value === "";
    }
  }
  // A lengthscale for each input replaces the one for all, and has another prior.
  const eachInput = typedIn("lengthscales") !== "";
  find("[name=theta_sd]", HTMLInputElement).placeholder = eachInput ? "1.5 1" : "1 1";
  if (eachInput) {
    find("[name=lengthscale]", HTMLInputElement).placeholder = "not used";
    find("[name=theta_mean]", HTMLInputElement).placeholder = "by the inputs";
  }
}

/** Shows in each sampler's empty fields what it will use: the run's value, or else its own default. */
function showSamplerDefaults() {
  /** @type {Record<string, number>} */
  const ownBurnIns = JSON.parse(ofDataset("data-burn-ins") ?? "{}");
  const usualBurnIn = find("[name=burn_in]", HTMLInputElement).placeholder;
  const usualDraws = find("[name=draws]", HTMLInputElement).placeholder;
  const timed = typedIn("equal_seconds") ? "by time" : "";
  for (const entry of findAll(".outside-entry", HTMLElement, form)) {
    entry.querySelector('[name^="chains."]')?.setAttribute("placeholder", typedIn("chains") || "1");
    entry.querySelector('[name^="draws."]')?.setAttribute("placeholder", typedIn("draws") || usualDraws);
  }
  for (const entry of findAll("[data-sampler]:not(.outside-entry)", HTMLElement, form)) {
    const key = entry.querySelector("[name=sampler]")?.id;
    const asDrawn = typedIn(`points.${key}`) ? "none" : "";
    const fixed = typedIn(`delta.${key}`) || typedIn("delta") ? "none" : "";
    const placeholders = {
      burn_in: timed || typedIn("burn_in") || String(ownBurnIns[entry.dataset.sampler ?? ""] ?? usualBurnIn),
      draws: timed || typedIn("draws") || usualDraws,
      target: fixed || typedIn("target") || asDrawn || (entry.dataset.target ?? ""),
    };
    for (const [name, placeholder] of Object.entries(placeholders)) {
      entry.querySelector(`[name^="${name}."]`)?.setAttribute("placeholder", placeholder);
    }
  }
}

let defaultSamplers = ofDataset("data-samplers");

/** Ticks a newly chosen data set's default samplers, unless the user has made a choice of their own. */
function followDefaultSamplers() {
  const boxes = findAll("[name=sampler]:not(.outside-entry *)", HTMLInputElement, form);
  const ticked = boxes.filter(({ checked }) => checked).map(({ value }) => value);
  const untouched = ticked.sort().join() === defaultSamplers?.split(" ").sort().join();
  defaultSamplers = ofDataset("data-samplers");
  if (!untouched) return;
  for (const box of boxes) box.checked = defaultSamplers?.split(" ").includes(box.value) ?? false;
}

/** @returns {Promise<URLSearchParams>} the fields that are filled in, which make a link to this form */
async function filledIn() {
  const query = new URLSearchParams();
  for (const [name, value] of new FormData(form)) {
    if (value !== "") query.append(name, /^source\b/.test(name) ? await pack(String(value)) : String(value));
  }
  return query;
}

const saveAddress = oneAtATime(async () => history.replaceState(null, "", link(`/new?${await filledIn()}`)));

for (const entry of findAll("[data-sampler=script]", HTMLElement, form)) {
  const label = find('[name^="label."]', HTMLInputElement, entry);
  const others = () => findAll('[name^="label."]', HTMLInputElement, form).filter((other) => other !== label);
  const field = new ScriptField(entry, label, () => others().map(({ value }) => value));
  const box = find("[name=sampler]", HTMLInputElement, entry);
  const begin = () => box.checked && field.script.source === "" && field.showExample();
  box.addEventListener("change", begin);
  begin();
}

form.addEventListener("input", showSamplerDefaults);
form.addEventListener("change", () => {
  followDefaultSamplers();
  showDefaults();
  showSamplerDefaults();
  saveAddress();
});

// The server draws the further entry, with its own pattern and fields.
for (const button of findAll("[data-again]", HTMLButtonElement, form)) {
  button.addEventListener("click", async () => {
    const query = await filledIn();
    const name = button.closest("[data-sampler]")?.getAttribute("data-sampler");
    let number = 2;
    while (query.has("sampler", `${name}~${number}`) || query.has(`source.${name}~${number}`)) number++;
    query.append("sampler", `${name}~${number}`);
    location.assign(link(`/new?${query}#${name}~${number}`));
  });
}

showDefaults();
showSamplerDefaults();
matchSwatches(form);
setUpOutside(form);
