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
  /** @type {File | undefined} */
  let file;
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
    if (!file) return;
    const [request, name, body] = [++latest, file.name, new FormData(form)];
    body.set("file", file);
    show("Predicting…");
    try {
      const response = await fetch(form.action, { method: "POST", body });
      const answer = await (response.ok ? response.blob() : response.json());
      if (request !== latest) return;
      offerSheets(response.headers.get("X-Gradlab-Sheets")?.split(",").map(decodeURIComponent) ?? []);
      if (!response.ok) return show(`${name}: ${answer.error}`, answer.notes?.join(" "), true);
      save(answer);
      const notes = decodeURIComponent(response.headers.get("X-Gradlab-Notes") ?? "");
      show(`Saved as predictions.csv, from ${name}.`, notes);
    } catch {
      if (request === latest) show("The server cannot be reached.", "", true);
    }
  };

  picker.addEventListener("change", async () => {
    const picked = picker.files?.[0];
    if (!picked) return;
    // A browser sends no file that has changed since it was picked, and tells of none that is picked twice.
    file = new File([await picked.arrayBuffer()], picked.name);
    picker.value = "";
    offerSheets([]);
    again.disabled = false;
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
