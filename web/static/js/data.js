import { chooseModel } from "./choosing.js";
import { find, findAll, oneAtATime, setText } from "./dom.js";
import { pack } from "./packed.js";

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

/** @param {string} address is loaded even if it is the present one, which assign would only scroll in */
function goTo(address) {
  if (new URL(address, location.href).search === location.search) location.reload();
  else location.assign(address);
}

// Each choice is put in the address, and the server reads the file again.
const recipe = document.querySelector("#recipe");
if (recipe instanceof HTMLFormElement) {
  // On the site, the query's "at" names the file.
  const named = [...new URLSearchParams(location.search)].filter(([name]) => name === "at");
  recipe.action = `${location.pathname}?${new URLSearchParams(named)}`;
  document.getElementById(location.hash.slice(1))?.focus();
  /** @type {(changed: HTMLInputElement | HTMLTextAreaElement) => Promise<string>} */
  const addressAfter = async (changed) => {
    const scripted = new FormData(recipe).get("likelihood") === "script";
    const ofColumns = ["response", "exposure", "trials", "input", "set_aside", "text", "positive"];
    /** What a change makes stale, so that it is proposed afresh. @type {Record<string, string[]>} */
    const stale = {
      sheet: [...ofColumns, "header", scripted ? "" : "likelihood"],
      header: ofColumns,
      response: ["input", "set_aside", "positive"],
      likelihood: ["positive"],
      exposure: ["trials"],
      trials: scripted ? ["exposure"] : ["exposure", "likelihood"],
      grid: ["input", "set_aside", "window", "holdout"],
    };
    const query = new URLSearchParams(named);
    for (const [name, value] of new FormData(recipe)) {
      if (name === "set_aside" && changed.name === "input" && value === changed.value) continue;
      if (value !== "" && !stale[changed.name]?.includes(name)) query.append(name, String(value));
    }
    // No inputs at all would have them proposed afresh, so an empty one says that none is ticked.
    const noneTicked = changed.name === "input" || new URLSearchParams(location.search).get("input") === "";
    if (noneTicked && !query.has("input") && !stale[changed.name]?.includes("input")) query.set("input", "");
    if (query.has("source")) query.set("source", await pack(query.get("source") ?? ""));
    return `${location.pathname}?${query}#${changed.id}`;
  };
  recipe.addEventListener("change", async ({ target, isTrusted }) => {
    const changed = /** @type {HTMLInputElement} */ (target);
    if (changed.form !== recipe) return changed.form?.requestSubmit();
    // Leaving the editor does not apply a script that may be half written.
    if (changed.name !== "source" || !isTrusted) goTo(await addressAfter(changed));
  });
  // The address has a script as it is typed, so that Back and a reload keep it.
  for (const area of findAll("[name=source]:is(textarea)", HTMLTextAreaElement, recipe)) {
    area.addEventListener(
      "input",
      oneAtATime(async () => history.replaceState(null, "", await addressAfter(area))),
    );
    find("#apply-script", HTMLButtonElement).addEventListener("click", async () => goTo(await addressAfter(area)));
  }
  // Enter in a text field applies it, and does not yet add the data set.
  recipe.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement) || event.target.type !== "text") return;
    event.preventDefault();
    event.target.blur();
  });
  for (const box of findAll("#choosing", HTMLElement)) chooseModel(box);
}
