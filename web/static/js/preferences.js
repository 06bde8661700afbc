// A classic script in the head, so that the theme and the size of type are set before the first paint.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const query = new URLSearchParams(location.search);
  root.toggleAttribute("data-embedded", query.has("embed"));
  // An embedded picture's storage is its own.
  const theme = query.get("theme") ?? "";
  if (query.has("embed") && ["light", "dark"].includes(theme)) localStorage.setItem("theme", theme);

  /** Sets the page from the stored choices, and tells the charts. */
  function apply() {
    const printing = "printing" in root.dataset;
    const projecting = !printing && sessionStorage.getItem("projector") === "on";
    root.dataset.theme = printing ? "light" : (localStorage.getItem("theme") ?? (system.matches ? "dark" : "light"));
    root.toggleAttribute("data-projector", projecting);
    document.getElementById("projector")?.setAttribute("aria-pressed", String(projecting));
    const button = document.getElementById("theme");
    if (button) button.textContent = root.dataset.theme === "dark" ? "Light" : "Dark";
    dispatchEvent(new Event("restyle"));
  }

  apply();
  system.addEventListener("change", apply);
  // Plots are not drawn again for paper, so the page takes paper's colours and width beforehand.
  for (const type of ["beforeprint", "afterprint"]) {
    addEventListener(type, () => {
      root.toggleAttribute("data-printing", type === "beforeprint");
      apply();
    });
  }
  // On the site, the body may be replaced by one that a program has rendered.
  for (const type of ["DOMContentLoaded", "rendered"]) addEventListener(type, apply);
  addEventListener("click", ({ target }) => {
    const pressed = target instanceof Element && target.closest("#theme, #projector")?.id;
    if (pressed === "theme") localStorage.setItem("theme", root.dataset.theme === "dark" ? "light" : "dark");
    if (pressed === "projector") sessionStorage.setItem("projector", "projector" in root.dataset ? "off" : "on");
    if (pressed) apply();
  });
})();
