import { api, find, findAll, link, notify, setText } from "./dom.js";

/**
 * A row of the list: one run, or all those of a sweep.
 * @typedef {{ids: string[], name: string, title: string}} Entry
 */

/**
 * @param {Element} element
 * @returns {Entry} the one whose row holds the element
 */
function entryOf(element) {
  const { ids = "", name = "", title = "" } = /** @type {HTMLElement} */ (element.closest("tr")).dataset;
  return { ids: ids.split(","), name, title };
}

/**
 * Sets up a dialog that sends a request once it is confirmed.
 * @param {string} id
 * @param {(ids: string[]) => Promise<unknown>} request
 * @returns {(entries: Entry[]) => void} opens it
 */
function setUpDialog(id, request) {
  const dialog = find(`#${id}`, HTMLDialogElement);
  /** @type {string[]} */
  let ids = [];
  find("[type=button]", HTMLButtonElement, dialog).addEventListener("click", () => dialog.close());
  dialog.addEventListener("submit", () => {
    request(ids).then(
      () => location.reload(),
      (error) => notify(error.message),
    );
  });
  return (entries) => {
    const [{ name, title }] = entries;
    ids = entries.flatMap((entry) => entry.ids);
    setText(find("h2 span", HTMLElement, dialog), entries.length > 1 ? `${ids.length} runs` : `“${name || title}”`);
    for (const input of findAll("input", HTMLInputElement, dialog)) input.value = name;
    dialog.showModal();
  };
}

const askName = setUpDialog("rename", ([id]) =>
  api("PATCH", link(`/api/runs/${id}`), { name: find("#rename input", HTMLInputElement).value }),
);
const askDelete = setUpDialog("delete", (ids) => api("DELETE", link(`/api/runs?id=${ids.join(",")}`)));
for (const button of findAll("[data-rename]", HTMLButtonElement))
  button.addEventListener("click", () => askName([entryOf(button)]));
for (const button of findAll("[data-delete]", HTMLButtonElement))
  button.addEventListener("click", () => askDelete([entryOf(button)]));

const boxes = findAll("[name=run]", HTMLInputElement);
if (boxes.length > 0) {
  const all = find("#tick-all", HTMLInputElement);
  const ticked = () => boxes.filter((box) => box.checked);
  const reflect = () => {
    const count = ticked().length;
    find("#delete-ticked", HTMLButtonElement).disabled = count === 0;
    const runs = ticked().flatMap((box) => entryOf(box).ids).length;
    const most = Number(find("#comparison", HTMLFormElement).dataset.most);
    const advice = `${runs} runs are ticked, counting each point of a sweep. To compare them, untick ${runs - most}: the limit is ${most}.`;
    setText(find("#too-many", HTMLElement), runs > most ? advice : "");
    find("#comparison .primary", HTMLButtonElement).disabled = count === 0 || runs > most;
    all.checked = count === boxes.length;
    all.indeterminate = count > 0 && !all.checked;
  };
  for (const box of boxes) box.addEventListener("change", reflect);
  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
    reflect();
  });
  find("#delete-ticked", HTMLButtonElement).addEventListener("click", () => askDelete(ticked().map(entryOf)));
  addEventListener("pageshow", reflect); // going back restores the ticks
}

document.querySelector("[data-erase]")?.addEventListener("click", async () => {
  try {
    await (await import("./site/keeper-disk.js")).erase(link("/").slice(0, -1));
    for (const what of ["something", "data"]) localStorage.removeItem(`${link("/")} keeps ${what}`);
    location.reload();
  } catch {
    notify("This browser would not erase them. Clear the site's data in its settings.");
  }
});

for (const time of findAll("time", HTMLTimeElement))
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
