// Says whether a page's file is not the page that its address means. A classic script in the head, so that the wrong
// one is never seen. page.js then has a program render the right one.
(() => {
  // Mail and social sites add these to a link. They change nothing, so the page need not wait for a program.
  const tracking = /^(utm_\w+|\w+clid|[gw]braid|mc_[ce]id|igsh(id)?|_gl|_hs\w+|mkt_tok)(=|$)/;
  const fields = location.search.slice(1).split("&");
  if (fields.some((field) => tracking.test(field))) {
    const search = fields.filter((field) => !tracking.test(field)).join("&");
    history.replaceState(history.state, "", Object.assign(new URL(location.href), { search }));
  }

  const root = document.documentElement;
  const site = new URL("../../../..", /** @type {HTMLScriptElement} */ (document.currentScript).src).pathname;
  const page = location.pathname.slice(site.length).replace(/\/?(index\.html)?$/, "");
  const query = new URLSearchParams(location.search);
  const keeps = (/** @type {string} */ what) => localStorage.getItem(`${site} keeps ${what}`) !== null;

  const listsKept = ["runs", "data"].includes(page) && keeps("something");
  const offersKept = ["", "new", "write", "sweep"].includes(page) && keeps("data");
  if (listsKept || offersKept || history.state?.resend) root.dataset.kept = "";

  // A lesson with settings can be read as it is, and a stage has its shape. Other pages would mislead.
  const isForm = page === "" && query.has("dataset") && !query.has("stage");
  const isAnother = listsKept || isForm || query.has("at") || query.has("embed") || ["compare", "runs"].includes(page);
  const differs =
    (query.size > 0 && page !== "download") ||
    "kept" in root.dataset ||
    sessionStorage.getItem("refused page") !== null;
  if (location.protocol === "file:") return root.toggleAttribute("data-from-disk"); // no module runs there
  root.ariaBusy = "true"; // until the page's own modules have run
  if (differs) root.dataset.waiting = isAnother ? "all" : "controls";
})();
