// A lesson's question. Its forms lead to a new page, which has this one's sliders.
import { findAll } from "./dom.js";

/**
 * @param {string} address
 * @returns {URL} the address, with the query that describes this page now
 */
function withView(address) {
  dispatchEvent(new Event("saveview"));
  return Object.assign(new URL(address), { search: location.search });
}

/**
 * A refusal is the answer to a form. The page takes its lesson's address, so that to load it again sends nothing.
 * @param {HTMLElement} question
 * @param {HTMLElement} refusal
 */
function showRefusal(question, refusal) {
  history.replaceState(null, "", question.dataset.address?.split("#")[0]); // the browser would scroll to a fragment
  refusal.scrollIntoView({ block: "end" });
  question.addEventListener("input", () => refusal.remove());
}

/** @param {HTMLElement} question */
export function setUpQuestion(question) {
  for (const refusal of findAll(".problem", HTMLElement, question)) showRefusal(question, refusal);
  for (const form of findAll("form", HTMLFormElement, question)) {
    form.addEventListener("submit", () => form.setAttribute("action", withView(form.action).href));
  }
  for (const link of findAll("a[data-adds]", HTMLAnchorElement, question)) {
    link.addEventListener("click", () => {
      const address = withView(link.href);
      address.searchParams.set(link.dataset.adds ?? "", "on");
      link.href = address.href;
    });
  }

  // The server reads this cookie, so a prediction outlasts any address that the teacher presents.
  question.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || target.name !== "guess") return;
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs HTTPS, which a classroom may lack
    document.cookie = `gradlab_prediction=${target.value}; path=${location.pathname}; samesite=lax`;
  });
}
