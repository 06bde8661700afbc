// Keeps what is typed on /write as a draft, and in the page's address.
import { find, findAll, notify, setText } from "./dom.js";
import { freeName, listDrafts, onDraftsChange, readDraft, removeDraft, saveDraft } from "./drafts.js";
import { editorOf } from "./editor.js";
import { pack, unpack } from "./packed.js";

/** @import {Draft} from "./drafts.js" */

/** Proxies refuse addresses not much longer than this, and a reload must always work. */
const longestInAddress = 6000;
/** The server refuses a link to one of more bytes. */
const longestScript = 20_000;

/** An example or a link's script is no draft until it is changed, and then it is a new one. */
export class Notebook {
  #editor;
  #name = find("#name", HTMLInputElement);
  /** As this tab last saw it. @type {Draft | undefined} */
  #draft;
  /** Drafts that were deleted on this page, and can be brought back. @type {Draft[]} */
  #deleted = [];

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.#editor = editorOf(area);
    this.#show(this.#draftToOpen());
    const query = new URLSearchParams(location.search);
    if (this.#draft && !query.has("example")) this.#leaveExample();
    if (!this.#draft && query.has("draft") && !query.has("source")) notify("That draft is not in this browser.");
    area.addEventListener("input", () => this.#save());
    area.addEventListener("compiled", () => this.#sign());
    this.#name.addEventListener("change", () => {
      this.#save();
      this.#editor.recompile(); // whatever follows the script takes up its name
    });
    onDraftsChange(() => this.#catchUp());
    addEventListener("follow", (event) => this.#follow(/** @type {CustomEvent<URL>} */ (event).detail));
  }

  /** @returns {string} */
  get name() {
    return this.#draft?.name ?? this.#name.defaultValue;
  }

  /** @param {File} file becomes a new draft */
  async open(file) {
    if (file.size > 1 << 16) return notify(`${file.name} is too long to be a script.`);
    const source = await file.text();
    this.#leaveExample();
    this.#draft = undefined;
    this.#name.value = file.name.replace(/\.\w+$/, "");
    this.#editor.load(source);
    this.#save();
  }

  #draftToOpen() {
    const query = new URLSearchParams(location.search);
    if (!["draft", "source", "example"].some((name) => query.has(name))) return listDrafts()[0];
    const draft = readDraft(query.get("draft") ?? "");
    const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    // A bookmark has the script as it once was. After Back or a reload, the draft is the later of the two.
    const isOlder = arrival?.type === "navigate" && query.has("source") && draft?.source !== this.#editor.value;
    return isOlder ? undefined : draft;
  }

  /** @param {Draft | undefined} draft */
  #show(draft) {
    this.#draft = draft;
    if (draft) this.#name.value = this.#name.defaultValue = draft.name;
    if (draft && draft.source !== this.#editor.value) this.#editor.load(draft.source);
    setText(find("#saved", HTMLElement), draft ? "Saved in this browser" : "Type to make it your draft");
    this.#list();
  }

  #save() {
    dispatchEvent(new Event("takeover"));
    document.querySelector(".problem")?.remove(); // that of a damaged link
    const last = this.#draft;
    // What another tab has written unseen is left as it is.
    const id = last && readDraft(last.id)?.source === last.source ? last.id : undefined;
    try {
      this.#draft = undefined; // or this tab would catch up with its own change
      const draft = saveDraft({ id, name: freeName(this.#name.value, id), source: this.#editor.value });
      this.#show(draft);
      if (!id) this.#setAddress({ draft: draft.id });
    } catch {
      this.#draft = last;
      setText(find("#saved", HTMLElement), "Not saved: the browser's storage is full. Download it.");
    }
  }

  #catchUp() {
    const kept = this.#draft && readDraft(this.#draft.id);
    if (kept?.saved === this.#draft?.saved && kept?.source === this.#draft?.source) this.#list();
    else this.#show(kept);
  }

  /** Puts the script in the address, for a bookmark, the QR code and a class that follows. */
  async #sign() {
    const source = this.#editor.value;
    const packed = await pack(source);
    if (source !== this.#editor.value) return;
    const leftOut = this.#draft && (packed.length > longestInAddress || new Blob([source]).size > longestScript);
    this.#setAddress({ draft: this.#draft?.id ?? "", label: this.name, source: leftOut ? "" : packed });
  }

  /** @param {Record<string, string>} fields */
  #setAddress(fields) {
    const address = new URL(location.href);
    for (const [name, value] of Object.entries(fields)) {
      if (value) address.searchParams.set(name, value);
      else address.searchParams.delete(name);
    }
    if (address.href !== location.href) history.replaceState(null, "", address);
  }

  #leaveExample() {
    document.querySelector("#hint")?.remove();
    this.#setAddress({ example: "" });
  }

  /**
   * Shows the teacher's script without loading the page again. The View then finds its own part of the address changed.
   * @param {URL} address
   */
  async #follow({ pathname, searchParams: query, href }) {
    const packed = query.get("source");
    const example = new URLSearchParams(location.search).get("example");
    if (pathname !== location.pathname || !packed || query.get("example") !== example) return;
    history.replaceState(null, "", href);
    this.#name.value = this.#name.defaultValue = query.get("label") ?? this.name;
    this.#show(undefined);
    const source = await unpack(packed).catch(() => this.#editor.value);
    if (!this.#draft && source !== this.#editor.value) this.#editor.load(source);
  }

  #list() {
    const drafts = listDrafts();
    this.#deleted = this.#deleted.filter(({ id }) => !readDraft(id));
    const rows = [...drafts, ...this.#deleted].sort((a, b) => b.saved - a.saved).map((draft) => this.#row(draft));
    find("#drafts", HTMLElement).replaceChildren(...rows);
  }

  /** @param {Draft} draft */
  #row(draft) {
    const row = /** @type {HTMLElement} */ (
      find("#draft-row", HTMLTemplateElement).content.children[0].cloneNode(true)
    );
    const [way, button] = [find("a", HTMLAnchorElement, row), find("button", HTMLButtonElement, row)];
    const deleted = this.#deleted.includes(draft);
    row.dataset.draft = draft.id;
    way.textContent = draft.name;
    way.ariaCurrent = String(draft.id === this.#draft?.id);
    if (deleted) way.removeAttribute("href");
    else way.search = `draft=${draft.id}`;
    const when = new Date(draft.saved).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    setText(find(".hint", HTMLElement, row), deleted ? "Deleted" : when);
    button.textContent = deleted ? "Undo" : "Delete";
    button.ariaLabel = `${button.textContent}: ${draft.name}`;
    button.addEventListener("click", () => {
      if (deleted) saveDraft(draft);
      else {
        this.#deleted.push(draft);
        removeDraft(draft.id);
      }
      findAll(`[data-draft="${draft.id}"] button`, HTMLElement)[0]?.focus();
    });
    return row;
  }
}
