// Tells a browser that is too old for the pages. This file is ES5, so that such a browser can run it.
(function () {
  // These are the newest features in use: a browser that has both has all the rest.
  var hasLightDark = "CSS" in window && "supports" in CSS && CSS.supports("color", "light-dark(#000, #fff)");
  var hasPopovers = "popover" in HTMLElement.prototype;

  var notice = document.getElementById("old-browser");
  if (notice && !(hasLightDark && hasPopovers)) notice.removeAttribute("hidden");
})();
