// The samplers that have been written in this browser. Each has its own key, so two tabs cannot lose each other's.

/**
 * @typedef {object} Draft
 * @property {string} id
 * @property {string} name fit to label an entry
 * @property {string} source
 * @property {number} saved when, as from Date.now()
 */

const prefix = "draft ";
const longestName = 24;

/**
 * @param {string} id
 * @returns {Draft | undefined}
 */
export function readDraft(id) {
  try {
    const { name, source, saved } = JSON.parse(localStorage.getItem(prefix + id) ?? "");
    return typeof name === "string" && typeof source === "string" ? { id, name, source, saved } : undefined;
  } catch {
    return undefined;
  }
}

/** @returns {Draft[]} the latest first */
export function listDrafts() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  return keys.flatMap((key) => readDraft(key.slice(prefix.length)) ?? []).sort((a, b) => b.saved - a.saved);
}

/**
 * Throws if the browser's storage is full.
 * @param {{id?: string, name: string, source: string}} draft which is a new one without an id
 * @returns {Draft}
 */
export function saveDraft({ id = crypto.getRandomValues(new Uint32Array(2)).join(""), name, source }) {
  const saved = Date.now();
  localStorage.setItem(prefix + id, JSON.stringify({ name, source, saved }));
  dispatchEvent(new Event("drafts"));
  return { id, name, source, saved };
}

/** @param {string} id */
export function removeDraft(id) {
  localStorage.removeItem(prefix + id);
  dispatchEvent(new Event("drafts"));
}

/** @param {() => void} listener hears of this tab's changes, and of other tabs' */
export function onDraftsChange(listener) {
  addEventListener("drafts", listener);
  addEventListener("storage", ({ key }) => (key?.startsWith(prefix) ?? true) && listener());
}

/**
 * @param {string} wanted
 * @param {string} [id] of the draft that is to have it
 * @returns {string} a name like it, which suits a label and a file, and which no other draft has
 */
export function freeName(wanted, id) {
  const words = wanted.match(/[\p{L}\p{N}_]+/gu) ?? ["my", "sampler"];
  const name = [...words.join("-")].slice(0, longestName).join("");
  const taken = listDrafts().flatMap((draft) => (draft.id === id ? [] : draft.name));
  let free = name;
  for (let count = 2; taken.includes(free); count++) free = `${name.replace(/-\d+$/, "")}-${count}`;
  return free;
}
