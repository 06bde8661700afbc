import { find, save, send, setText } from "./dom.js";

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
  const draw = setUpForecast(form);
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
      const response = await send(form.action, { method: "POST", body: new FormData(form) });
      const answer = await (response.ok ? response.blob() : response.json());
      if (request !== latest) return;
      offerSheets(response.headers.get("X-Gradlab-Sheets")?.split(",").map(decodeURIComponent) ?? []);
      if (!response.ok) return show(answer.error, answer.notes?.join(" "), true);
      const notes = decodeURIComponent(response.headers.get("X-Gradlab-Notes") ?? "");
      save(answer, "predictions.csv");
      draw(response.headers.get("X-Gradlab-Forecast") ?? "");
      show("Saved as predictions.csv, and drawn on the fit.", notes);
    } catch (error) {
      if (request === latest) show(/** @type {Error} */ (error).message, "", true);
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

/**
 * The forecast that the fit shows is a setting of the page's view, so its address and the plot's downloads have it too.
 * @param {HTMLFormElement} form
 * @returns {(id: string) => void} shows the one of this id, or none
 */
function setUpForecast(form) {
  const setting = find("[name=forecast]", HTMLInputElement, form);
  const [see, clear] = ["#forecast-show", "#forecast-clear"].map((id) => find(id, HTMLButtonElement, form));
  /** @param {string} id */
  const draw = (id) => {
    see.hidden = clear.hidden = id === "";
    if (setting.value === id) return;
    setting.value = id;
    setting.dispatchEvent(new Event("input"));
  };
  see.addEventListener("click", () => {
    find("#downloads", HTMLElement).hidePopover();
    find("[data-plot=fit]", HTMLElement).scrollIntoView({ block: "center" });
  });
  clear.addEventListener("click", () => {
    draw("");
    setText(find("#predict-message", HTMLElement, form), "");
  });
  draw(new URLSearchParams(location.search).get(setting.name) ?? "");
  return draw;
}
