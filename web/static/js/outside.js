// The form's outside entries. Their files are uploaded as they are chosen, and the form keeps the upload's id.
import { api, find, findAll, link, send, setText } from "./dom.js";

/**
 * @param {File[]} files
 * @returns {Promise<{id: string, label: string, summary: string}>}
 */
async function upload(files) {
  const address = link("/api/new/draws");
  // Refused before it is sent: a browser cut off in mid-upload would show no reason.
  const { most_bytes: most } = await api("GET", address);
  if (files.reduce((bytes, file) => bytes + file.size, 0) > most) {
    const subject = files.length > 1 ? "Those files are" : "That file is";
    const advice = "Give fewer draws, or use gradlab run --outside."; // a zip counts as what it holds
    throw new Error(`${subject} larger than the limit of ${most / 1e6} MB. ${advice}`);
  }
  const body = new FormData();
  for (const file of files) body.append("draws", file);
  const response = await send(address, { method: "POST", body });
  const answer = await response.json().catch(() => ({})); // a proxy's is not JSON
  if (!response.ok) throw new Error(answer.error ?? `The server answered with an error, ${response.status}.`);
  return answer;
}

class OutsideEntry {
  /** Resolves, to whether they were taken, once the files that are on their way have an answer. @type {Promise<boolean> | undefined} */
  pending;
  #element;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
    const chooser = find("[type=file]", HTMLInputElement, element);
    chooser.addEventListener("change", () => {
      this.#take([...(chooser.files ?? [])]);
      chooser.value = ""; // so that the same files, once mended, can be chosen again
    });
    element.addEventListener("drop", (event) => this.#take([...(event.dataTransfer?.files ?? [])]));
    find("[data-remove]", HTMLElement, element).addEventListener("click", () => {
      this.#hold("", "");
      chooser.focus();
    });
  }

  /** @param {string} prefix */
  #field(prefix) {
    return find(`[name^="${prefix}"]`, HTMLInputElement, this.#element);
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  #say(selector, text) {
    setText(find(selector, HTMLElement, this.#element), text);
  }

  /**
   * @param {string} id
   * @param {string} summary
   */
  #hold(id, summary) {
    this.#field("upload.").value = id;
    this.#field("files.").value = summary;
    this.#say("[data-files]", summary);
    this.#element.dispatchEvent(new Event("change", { bubbles: true }));
  }

  /** @param {File[]} files */
  #take(files) {
    if (files.length === 0) return;
    this.#field("sampler").checked = true;
    this.#say("[data-unread]", "");
    this.#say("[data-progress]", "Reading the files…");
    const attempt = upload(files).then(
      ({ id, label, summary }) => {
        if (this.pending !== attempt) return false; // others were chosen meanwhile
        this.#field("label.").placeholder = label;
        this.#hold(id, summary);
        return true;
      },
      (error) => {
        if (this.pending === attempt) this.#say("[data-unread]", error.message);
        return false;
      },
    );
    this.pending = attempt;
    attempt.then(() => {
      if (this.pending !== attempt) return;
      this.pending = undefined;
      this.#say("[data-progress]", "");
    });
  }
}

/** @param {HTMLFormElement} form */
export function setUpOutside(form) {
  const entries = findAll(".outside-entry", HTMLElement, form).map((element) => new OutsideEntry(element));

  // A file that misses its entry must not take the page's place.
  for (const type of ["dragover", "drop"]) {
    addEventListener(type, (event) => {
      if (event instanceof DragEvent && event.dataTransfer?.types.includes("Files")) event.preventDefault();
    });
  }

  let waiting = false;
  form.addEventListener("submit", async (event) => {
    const uploads = entries.flatMap(({ pending }) => pending ?? []);
    if (uploads.length === 0) return;
    event.preventDefault();
    if (waiting) return;
    waiting = true;
    const taken = await Promise.all(uploads);
    waiting = false;
    if (taken.every(Boolean)) form.requestSubmit();
  });

  function followSettings() {
    const [fields, query] = [new FormData(form), new URLSearchParams()];
    if (fields.get("likelihood") !== "script") fields.delete("source");
    // A name with a point belongs to one entry.
    for (const [name, value] of fields) if (value !== "" && !name.includes(".")) query.append(name, String(value));
    for (const anchor of findAll("[data-target-link]", HTMLAnchorElement, form)) anchor.search = String(query);
  }
  for (const type of ["input", "change", "click"]) form.addEventListener(type, followSettings);
  followSettings();
}
