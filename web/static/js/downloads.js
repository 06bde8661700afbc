import { find, findAll, setText } from "./dom.js";

/**
 * Makes the downloads of a run's page follow the chosen sampler, and shows why a prediction was refused.
 * @returns {(ready: boolean) => void} tells them whether there are draws to give
 */
export function setUpDownloads() {
  const form = find("#results", HTMLFormElement);
  const [sampler, message] = [find("select", HTMLSelectElement, form), find("[role=status]", HTMLElement, form)];
  sampler.addEventListener("change", () => {
    for (const link of findAll("a", HTMLAnchorElement, form))
      link.search = String(new URLSearchParams({ sampler: sampler.value }));
  });

  const file = form.querySelector("[type=file]");
  file?.addEventListener("change", async () => {
    setText(message, "Predicting…");
    const response = await fetch(form.action, { method: "POST", body: new FormData(form) }).catch(() => undefined);
    /** @type {HTMLInputElement} */ (file).value = "";
    if (!response?.ok)
      return setText(message, response ? (await response.json()).error : "The server cannot be reached.");
    const link = Object.assign(document.createElement("a"), {
      download: "predictions.csv",
      href: URL.createObjectURL(await response.blob()),
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    const notes = decodeURIComponent(response.headers.get("X-Gradlab-Notes") ?? "");
    setText(message, `Saved as predictions.csv. ${notes}`.trim());
  });

  return (ready) => {
    form.hidden = find("#report", HTMLElement).hidden = !ready;
    find("#no-results", HTMLElement).hidden = ready;
  };
}
