import { find, setText } from "./dom.js";

const upload = document.querySelector("#upload");
if (upload instanceof HTMLFormElement) {
  const file = find("[type=file]", HTMLInputElement);
  const send = () => {
    if ((file.files?.[0]?.size ?? 0) <= Number(upload.dataset.mostBytes)) return upload.requestSubmit();
    // Refused here, before it is sent: a browser cut off in mid-upload would show no reason.
    const hint = find(".drop .hint", HTMLElement);
    setText(hint, `That file is larger than the limit of ${Number(upload.dataset.mostBytes) / 1e6} MB.`);
    Object.assign(hint, { className: "hint warn", role: "alert" });
    file.value = "";
  };
  file.addEventListener("change", send);
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    file.files = event.dataTransfer.files;
    send();
  });
}

// Each choice is put in the address, and the server reads the file again.
const recipe = document.querySelector("#recipe");
if (recipe instanceof HTMLFormElement) {
  recipe.action = location.pathname;
  document.getElementById(location.hash.slice(1))?.focus();
  recipe.addEventListener("change", ({ target }) => {
    const changed = /** @type {HTMLInputElement} */ (target);
    /** What a change makes stale, so that it is proposed afresh. @type {Record<string, string[]>} */
    const stale = {
      sheet: ["response", "exposure", "input", "text", "positive", "header", "likelihood"],
      header: ["response", "exposure", "input", "text", "positive"],
      response: ["input", "positive"],
      likelihood: ["positive"],
      grid: ["input"],
    };
    const query = new URLSearchParams();
    for (const [name, value] of new FormData(recipe)) {
      if (value !== "" && !stale[changed.name]?.includes(name)) query.append(name, String(value));
    }
    location.assign(`${location.pathname}?${query}#${changed.id}`);
  });
}
