// The page of gradlab watch. Its view is the variable that is plotted and the text to find, and lives in its address.
import { api, find, findAll, link, notify } from "./dom.js";
import { follow } from "./live.js";
import { passToDownloads } from "./view.js";

const block = find(".watch", HTMLElement);
const search = find("[name=find]", HTMLInputElement);
const rows = find("[data-slot=rows]", HTMLElement);
const gone = find("#gone", HTMLElement);
/** @type {(() => void)[]} */
const listeners = [];
const query = () => new URLSearchParams(location.search);

function reflect() {
  search.value = query().get("find") ?? "";
  passToDownloads(query());
  for (const listener of listeners) listener();
}

/**
 * @param {Record<string, string>} settings
 * @param {"pushState" | "replaceState"} [how] Back returns to the view before a push
 */
function set(settings, how = "replaceState") {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(settings)) {
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  if (address.href !== location.href) history[how](null, "", address);
  reflect();
}

/** @param {HTMLAnchorElement} name */
function choose(name) {
  set({ variable: new URL(name.href).searchParams.get("variable") ?? "" }, "pushState");
}

/**
 * @param {MouseEvent} event
 * @returns {HTMLAnchorElement | undefined} unless the press is for a new tab or a menu
 */
function pressedLink({ target, button, ctrlKey, metaKey, shiftKey }) {
  const name = target instanceof Element && target.closest("a");
  return name && button === 0 && !ctrlKey && !metaKey && !shiftKey ? name : undefined;
}

// The rows may be replaced before the button comes up, and then no click follows.
for (const type of /** @type {const} */ (["mousedown", "click"])) {
  rows.addEventListener(type, (event) => {
    const name = pressedLink(event);
    if (!name) return;
    if (type === "click") event.preventDefault();
    choose(name);
  });
}

// The keyboard keeps its place in the table while that is renewed.
let focused = "";
addEventListener("focusin", ({ target }) => {
  focused = target instanceof HTMLAnchorElement && rows.contains(target) ? target.href : "";
});
addEventListener("mousedown", () => {
  focused = "";
});

function restoreFocus() {
  if (!focused || document.activeElement !== document.body) return;
  findAll("a", HTMLAnchorElement, rows)
    .find(({ href }) => href === focused)
    ?.focus({ preventScroll: true });
}

search.addEventListener("input", () => set({ find: search.value }));
search.form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  // The table may not yet have caught up with the typing.
  const asked = new URLSearchParams({ find: search.value, limit: "1" });
  const report = await api("GET", link(`/api/watch?${asked}`)).catch(() => undefined); // the page says if it has gone
  for (const { variable } of report?.variables ?? []) set({ variable }, "pushState");
});
addEventListener("popstate", reflect);
addEventListener("embed", (event) => {
  const variable = query().get("variable");
  if (variable) /** @type {CustomEvent<URLSearchParams>} */ (event).detail.set("variable", variable);
});
reflect();

follow(
  block,
  { query, set, onChange: (listener) => listeners.push(listener) },
  {
    onStatus() {
      gone.hidden = true;
      restoreFocus();
    },
    onLost() {
      // A socket that is only cut comes back without this notice.
      if (find("#notice", HTMLElement).textContent) gone.hidden = false;
      notify("");
    },
  },
);
