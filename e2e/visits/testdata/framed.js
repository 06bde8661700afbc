// Runs before the scripts of a page and of its frames. A frame is denied storage, and tells the page how it stands,
// which the page could not read from another origin.
if (parent === window) {
  const reports = new Map();
  addEventListener("message", ({ source, data }) => data.isReport && reports.set(source, data));
  window.framed = (index) => reports.get(document.querySelectorAll("iframe")[index].contentWindow);
  /** The place in this page of something in a frame, which may be scaled. */
  window.placeOf = (index, part) => {
    const frame = document.querySelectorAll("iframe")[index];
    const [box, { x, y }] = [frame.getBoundingClientRect(), framed(index)[part]];
    const scale = box.width / frame.offsetWidth;
    return [box.x + scale * (frame.clientLeft + x), box.y + scale * (frame.clientTop + y)];
  };
} else {
  for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, {
      get() {
        throw new DOMException("Access is denied for this document.", "SecurityError");
      },
    });
  }
  const middle = (element) => {
    const box = element?.getBoundingClientRect();
    return box && { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  };
  setInterval(() => {
    const [main, slider] = [document.querySelector(".embedded main"), document.querySelector("[type=range]")];
    const plots = [...document.querySelectorAll("[data-plot]")].filter((plot) => plot.checkVisibility());
    parent.postMessage(
      {
        isReport: true,
        drawn: Boolean(main) && plots.length > 0 && plots.every((plot) => plot.querySelector("canvas")),
        overflows: main?.scrollHeight > main?.clientHeight + 1 || main?.scrollWidth > main?.clientWidth + 1,
        iterations: document.querySelector("#progress")?.value,
        finished: document.querySelector("[data-finished=true]") !== null,
        note: document.querySelector(".note")?.textContent,
        search: location.search,
        slider: middle(slider),
        field: middle(document.querySelector("input[type=number]")),
      },
      "*",
    );
  }, 50);
}
