// The glossary waits for the page's first pictures, which it would delay.
const explain = () => setTimeout(() => import("./terms.js").catch(() => {}), 300); // it fails on leaving the page

if (document.body.dataset.glossary) {
  if (document.readyState === "complete") explain();
  else addEventListener("load", explain);
}

export {};
