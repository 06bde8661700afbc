import { chooseModel } from "./choosing.js";
import { find, findAll, setText } from "./dom.js";

/** @param {HTMLFormElement} form */
function send(form) {
  const input = find("[type=file]", HTMLInputElement, form);
  const [files, most] = [[...(input.files ?? [])], Number(form.dataset.mostBytes)];
  if (files.reduce((bytes, file) => bytes + file.size, 0) <= most) return form.requestSubmit();
  // Refused here, before it is sent: a browser cut off in mid-upload would show no reason.
  const hint = find(".drop .hint", HTMLElement, form);
  setText(hint, `${files.length > 1 ? "Those files are" : "That file is"} larger than the limit of ${most / 1e6} MB.`);
  Object.assign(hint, { className: "hint warn", role: "alert" });
  input.value = "";
}

const uploads = findAll("form[data-most-bytes]", HTMLFormElement);
for (const form of uploads) find("[type=file]", HTMLInputElement, form).addEventListener("change", () => send(form));
if (uploads.length > 0) {
  const [table, draws] = uploads;
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const files = event.dataTransfer?.files;
    if (!files?.length) return;
    event.preventDefault();
    // A table is one file, so several are chains wherever they are dropped.
    const onDraws = event.target instanceof Node && draws.contains(event.target);
    const form = onDraws || files.length > 1 ? draws : table;
    find("[type=file]", HTMLInputElement, form).files = files;
    send(form);
  });
}

// A question may open under the pointer, where the second half of a double click must not answer it.
for (const question of findAll(".data-set [popover]", HTMLElement))
  question.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
for (const time of findAll("time", HTMLTimeElement))
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

// Each choice is put in the address, and the server reads the file again.
const recipe = document.querySelector("#recipe");
if (recipe instanceof HTMLFormElement) {
  recipe.action = location.pathname;
  document.getElementById(location.hash.slice(1))?.focus();
  recipe.addEventListener("change", ({ target }) => {
    const changed = /** @type {HTMLInputElement} */ (target);
    if (changed.form !== recipe) return changed.form?.requestSubmit();
    const ofColumns = ["response", "exposure", "trials", "input", "set_aside", "text", "positive"];
    /** What a change makes stale, so that it is proposed afresh. @type {Record<string, string[]>} */
    const stale = {
      sheet: [...ofColumns, "header", "likelihood"],
      header: ofColumns,
      response: ["input", "set_aside", "positive"],
      likelihood: ["positive"],
      exposure: ["trials"],
      trials: ["exposure", "likelihood"],
      grid: ["input", "set_aside", "window", "holdout"],
    };
    const query = new URLSearchParams();
    for (const [name, value] of new FormData(recipe)) {
      if (name === "set_aside" && changed.name === "input" && value === changed.value) continue;
      if (value !== "" && !stale[changed.name]?.includes(name)) query.append(name, String(value));
    }
    // No inputs at all would have them proposed afresh, so an empty one says that none is ticked.
    const noneTicked = changed.name === "input" || new URLSearchParams(location.search).get("input") === "";
    if (noneTicked && !query.has("input") && !stale[changed.name]?.includes("input")) query.set("input", "");
    location.assign(`${location.pathname}?${query}#${changed.id}`);
  });
  // Enter in a text field applies it, and does not yet add the data set.
  recipe.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement) || event.target.type !== "text") return;
    event.preventDefault();
    event.target.blur();
  });
  for (const box of findAll("#choosing", HTMLElement)) chooseModel(box);
}
