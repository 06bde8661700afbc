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
  addEventListener("DOMContentLoaded", () => {
    apply();
    document.getElementById("theme")?.addEventListener("click", () => {
      localStorage.setItem("theme", root.dataset.theme === "dark" ? "light" : "dark");
      apply();
    });
    document.getElementById("projector")?.addEventListener("click", () => {
      sessionStorage.setItem("projector", "projector" in root.dataset ? "off" : "on");
      apply();
    });
  });
})();

// The glossary waits for the page's first pictures, which it would delay.
addEventListener("load", () => {
  if (document.body.dataset.glossary) setTimeout(() => import("./terms.js").catch(() => {}), 300); // it fails on leaving the page
});
