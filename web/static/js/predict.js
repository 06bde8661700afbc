import { find, setText } from "./dom.js";

/**
 * Predicts at a file as soon as it is chosen. It keeps the file, so that it can be read again in another way.
 * @param {HTMLFormElement} form
 */
export function setUpPredictions(form) {
  const picker = form.querySelector("[type=file]");
  if (!(picker instanceof HTMLInputElement)) return;
  const sheet = find("[name=sheet]", HTMLSelectElement, form);
  const again = find("#predict-again", HTMLButtonElement, form);
  const message = find("#predict-message", HTMLElement, form);
  const reading = find("#predict-notes", HTMLElement, form);
  let latest = 0;

  /**
   * @param {string} text
   * @param {string} [notes] on how the file was read
   * @param {boolean} [refused]
   */
  const show = (text, notes = "", refused = false) => {
    setText(message, text);
    setText(reading, notes);
    message.classList.toggle("problem", refused);
    message.parentElement?.scrollIntoView({ block: "nearest" });
  };

  /** @param {string[]} names */
  const offerSheets = (names) => {
    const chosen = sheet.value;
    sheet.length = 1;
    sheet.append(...names.map((name) => new Option(name, name, false, name === chosen)));
    sheet.disabled = names.length === 0;
  };

  const predict = async () => {
    const request = ++latest;
    show("Predicting…");
    try {
      const response = await fetch(form.action, { method: "POST", body: new FormData(form) });
      const answer = await (response.ok ? response.blob() : response.json());
      if (request !== latest) return;
      offerSheets(response.headers.get("X-Gradlab-Sheets")?.split(",").map(decodeURIComponent) ?? []);
      if (!response.ok) return show(answer.error, answer.notes?.join(" "), true);
      save(answer);
      show("Saved as predictions.csv.", decodeURIComponent(response.headers.get("X-Gradlab-Notes") ?? ""));
    } catch {
      if (request === latest) show("The server cannot be reached.", "", true);
    }
  };

  picker.addEventListener("change", async () => {
    const picked = picker.files?.[0];
    again.disabled = !picked;
    offerSheets([]);
    if (!picked) return;
    // A copy takes its place, as a browser sends no file that has changed since, and tells of none that is picked twice.
    const copy = new DataTransfer();
    copy.items.add(new File([await picked.arrayBuffer()], picked.name));
    picker.files = copy.files;
    await predict();
  });
  again.addEventListener("click", predict);
}

/** @param {Blob} content */
function save(content) {
  const link = Object.assign(document.createElement("a"), {
    download: "predictions.csv",
    href: URL.createObjectURL(content),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
