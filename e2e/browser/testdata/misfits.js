// Runs before a page's own scripts. misfits() then lists the text that is cut or overlaps, and the plots that are too small.
(() => {
  const leastPlot = { height: 140, areaHeight: 75, areaWidth: 75 };
  /** Text in these may be scrolled to. Anywhere else, text past an edge counts as cut. */
  const scrollers = ".scrolls, .ranking, .formula, .top nav, .thumbnails, .desk, .rail, .popover, textarea";
  const frames = ".card, .demo, .verdict, button, .button, th, td:not(.axis td)";

  /** What each canvas has had written on it since it was cleared. */
  const written = new WeakMap();
  const pen = CanvasRenderingContext2D.prototype;
  const { fillText, clearRect } = pen;
  pen.clearRect = function (...area) {
    written.set(this.canvas, []);
    clearRect.apply(this, area);
  };
  pen.fillText = function (text, x, y) {
    const [ink, transform] = [this.measureText(text), this.getTransform()];
    const a = transform.transformPoint({ x: x - ink.actualBoundingBoxLeft, y: y - ink.actualBoundingBoxAscent });
    const b = transform.transformPoint({ x: x + ink.actualBoundingBoxRight, y: y + ink.actualBoundingBoxDescent });
    if (String(text).trim()) written.get(this.canvas)?.push({ text, box: new DOMRect(a.x, a.y, b.x - a.x, b.y - a.y) });
    fillText.call(this, text, x, y);
  };

  const shown = (element) => element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const within = (a, b) => a.left > b.left - 1.5 && a.right < b.right + 1.5 && a.top > b.top - 1.5 && a.bottom < b.bottom + 1.5;
  const quoted = (text) => `“${String(text).trim().slice(0, 40)}”`;

  function shared(a, b) {
    const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
    const [width, height] = [Math.min(a.right, b.right) - left, Math.min(a.bottom, b.bottom) - top];
    return width > 1 && height > 1 ? new DOMRect(left, top, width, height) : undefined;
  }

  function* overlaps(pieces) {
    pieces.sort((a, b) => a.box.top - b.box.top);
    for (const [i, a] of pieces.entries()) {
      for (let j = i + 1; j < pieces.length && pieces[j].box.top < a.box.bottom; j++) {
        const b = pieces[j];
        const oneFormula = a.formula && a.formula === b.formula;
        if (!oneFormula && shared(a.box, b.box)) yield `${quoted(a.text)} overlaps ${quoted(b.text)}`;
      }
    }
  }

  /** Yields each line of text under an element, with the elements around it that clip or frame it, the nearest first. */
  function* lines(element, around = []) {
    const style = getComputedStyle(element);
    const onlyReadAloud = style.clipPath === "inset(50%)";
    if (onlyReadAloud || (style.display !== "contents" && !shown(element))) return;
    const clips = style.overflow !== "visible";
    const edges = clips || element.matches(frames) ? [{ element, clips, box: element.getBoundingClientRect() }, ...around] : around;
    for (const node of element.childNodes) {
      if (node instanceof Element) yield* lines(node, edges);
      if (!(node instanceof Text) || !node.data.trim() || element.matches("details:not([open])")) continue;
      const range = new Range();
      range.selectNode(node);
      for (const { x, y, width, height } of range.getClientRects()) {
        const box = new DOMRect(x, y + 0.2 * height, width, 0.6 * height); // about its ink
        if (width > 0) yield { text: node.data, box, edges, formula: element.closest("math") };
      }
    }
  }

  function* inText() {
    const inSight = [];
    for (const line of lines(document.querySelector(".popover:popover-open, dialog[open]") ?? document.body)) {
      let scrolls = false;
      for (const { element, clips, box } of line.edges) {
        scrolls ||= clips && element.matches(scrollers);
        if (!scrolls && !within(line.box, box)) yield `${quoted(line.text)} ${clips ? "is cut by" : "runs out of"} ${element.localName}.${element.classList}`;
        if (clips) line.box = shared(line.box, box);
        if (!line.box) break;
      }
      if (line.box) inSight.push(line);
    }
    yield* overlaps(inSight);
  }

  /** A field cannot wrap, so it may cut a user's long name, but not the page's own words. */
  function* inFields() {
    const ruler = new OffscreenCanvas(1, 1).getContext("2d");
    for (const field of [...document.querySelectorAll("select, input:placeholder-shown")].filter(shown)) {
      const [style, text] = [getComputedStyle(field), field.selectedOptions?.[0]?.text ?? field.placeholder ?? ""];
      ruler.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      const room = field.clientWidth - 2 * Number.parseFloat(style.paddingLeft) - (field.localName === "select" ? 16 : 0);
      if (text.length < 60 && ruler.measureText(text).width > room + 1) yield `${quoted(text)} is cut by its field`;
    }
  }

  function* inPlots() {
    for (const host of [...document.querySelectorAll(".canvas")].filter(shown)) {
      const [name, canvas] = [host.closest("[data-plot]").dataset.plot, host.querySelector("canvas")];
      if (host.clientHeight < leastPlot.height) yield `${name} is ${host.clientHeight} px tall`;
      if (!canvas || shown(host.querySelector(".placeholder"))) continue;
      const { clientWidth: width, clientHeight: height } = host.querySelector(".u-over");
      if (width < leastPlot.areaWidth || height < leastPlot.areaHeight) yield `${name} has ${width} × ${height} px between its axes`;
      const [pieces, whole] = [writtenOn(canvas), new DOMRect(0, 0, canvas.width, canvas.height)];
      for (const { text, box } of pieces) if (!within(box, whole)) yield `${name}: ${quoted(text)} is cut`;
      for (const overlap of overlaps(pieces)) yield `${name}: ${overlap}`;
    }
  }

  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

  /** Waits until each chart has been drawn at the size that it has now. */
  async function settled() {
    const behind = (canvas) => shown(canvas) && Math.abs(canvas.clientHeight - canvas.closest(".canvas").clientHeight) > 1;
    await frame();
    for (let tries = 0; tries < 10 && [...document.querySelectorAll(".canvas canvas")].some(behind); tries++) await frame();
  }

  window.writtenOn = (canvas) => written.get(canvas) ?? [];

  window.misfits = async () => {
    const found = new Set();
    const look = async () => {
      await settled();
      const { scrollWidth, clientWidth } = document.documentElement;
      if (scrollWidth > clientWidth) found.add(`the page is ${scrollWidth} px wide`);
      for (const fault of [...inText(), ...inFields(), ...inPlots()]) found.add(fault);
    };
    scrollTo(0, 0);
    await look();
    // Some cards take turns in one place.
    for (const button of [...document.querySelectorAll("[data-tab][aria-pressed=false], [data-swap]")].filter(shown)) {
      button.click();
      await look();
    }
    return [...found];
  };
})();
