// A lesson that waits to be rendered with its settings can be read meanwhile.
if (document.documentElement.dataset.waiting === "controls" && "temml" in window) {
  const { typesetAll } = await import("../formulas.js");
  typesetAll();
}

export {};
