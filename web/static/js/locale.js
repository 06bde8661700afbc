// Some systems give the browser a language that Intl refuses, such as "en-US@posix" or "C".
// uPlot hands it to Intl as it loads, and would throw, so this module must be imported first.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en-GB", configurable: true });
}
