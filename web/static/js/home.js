import { find, findAll } from "./dom.js";

const form = find("form.setup", HTMLFormElement);

/** Shows the chosen data set's settings as placeholders, and turns off the fields that it has no use for. */
function showDefaults() {
  const chosen = form.querySelector("[name=dataset]:checked");
  /** @type {Record<string, string>} */
  const defaults = JSON.parse(chosen?.getAttribute("data-defaults") ?? "{}");
  for (const [name, value] of Object.entries(defaults)) {
    for (const field of findAll(`[name=${name}]`, HTMLInputElement, form)) {
      field.placeholder = value;
      field.disabled = value === "";
    }
  }
}

/** @returns {URLSearchParams} the fields that are filled in, which make a link to this form */
function link() {
  const query = new URLSearchParams();
  for (const [name, value] of new FormData(form)) if (value !== "") query.append(name, String(value));
  return query;
}

form.addEventListener("change", () => {
  showDefaults();
  history.replaceState(null, "", `/?${link()}`);
});

// The server draws the further entry, with its own pattern and fields.
for (const button of findAll("[data-again]", HTMLButtonElement, form)) {
  button.addEventListener("click", () => {
    const query = link();
    const name = button.closest("[data-sampler]")?.getAttribute("data-sampler");
    let number = 2;
    while (query.getAll("sampler").includes(`${name}~${number}`)) number++;
    query.append("sampler", `${name}~${number}`);
    location.assign(`/?${query}#${name}~${number}`);
  });
}

showDefaults();
