// Makes a second press harmless. A classic script in the head, since a form can be sent before any module has run.
(() => {
  /** For this many milliseconds after its answer, the same form sent again is a repeat. */
  const repeatWindow = 1000;

  /** @type {Element | null | undefined} */
  let firstClicked;

  // The first click of a double click may bring another button, or another page, under the second.
  addEventListener(
    "click",
    (event) => {
      const control = event.target instanceof Element ? event.target.closest("a, button") : null;
      if (event.detail === 1) firstClicked = control;
      if (event.detail < 2 || !control || control === firstClicked) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    },
    { capture: true },
  );

  /**
   * A form that was sent. The server answers all requests with one key as it did the first.
   * @typedef {{request: string, key: string, answeredAt?: number}} Press
   */

  /** It starts as the press that brought this page, if one did. @type {Press | null} */
  let latest = JSON.parse(sessionStorage.getItem("press") ?? "null");
  sessionStorage.removeItem("press");

  /**
   * @param {string} request the address and the fields
   * @returns {string}
   */
  function keyOf(request) {
    const recent = Date.now() - (latest?.answeredAt ?? Date.now()) < repeatWindow;
    const key =
      recent && latest?.request === request ? latest.key : crypto.getRandomValues(new Uint32Array(4)).join("");
    latest = { request, key };
    return key;
  }

  addEventListener("submit", (event) => {
    const [form, button] = [/** @type {HTMLFormElement} */ (event.target), event.submitter];
    if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
    const [element, attribute] = button?.hasAttribute("formaction") ? [button, "formaction"] : [form, "action"];
    const address = new URL(element.getAttribute(attribute) ?? "", location.href);
    address.searchParams.delete("press");
    const fields = [...new FormData(form, button)].map(([name, value]) =>
      value instanceof File ? [name, value.name, value.size] : [name, value],
    );
    address.searchParams.set("press", keyOf(JSON.stringify([address, fields])));
    element.setAttribute(attribute, address.href);
  });

  addEventListener("pagehide", () => {
    if (!latest || latest.answeredAt) return;
    const fits = latest.request.length < 100_000; // a pasted table may be more than the storage holds
    if (fits) sessionStorage.setItem("press", JSON.stringify({ ...latest, answeredAt: Date.now() }));
  });
})();
