// The first script of a page. Where the browser denies storage, as it may in another site's frame, the page gets some that
// lasts until it is left. So does an embedded picture, which takes nothing from its reader's drafts and adds nothing to them.
(() => {
  /** Its items are its own properties, as a real one's are. */
  class PassingStorage {
    /** @param {string} key */
    getItem(key) {
      return Object.hasOwn(this, key) ? Reflect.get(this, key) : null;
    }

    /**
     * @param {string} key
     * @param {string} value
     */
    setItem(key, value) {
      Reflect.set(this, key, String(value));
    }

    /** @param {string} key */
    removeItem(key) {
      Reflect.deleteProperty(this, key);
    }
  }

  /** @param {"localStorage" | "sessionStorage"} name */
  function isDenied(name) {
    try {
      window[name].getItem("");
      return false;
    } catch {
      return true;
    }
  }

  const embedded = new URLSearchParams(location.search).has("embed");
  for (const name of /** @type {const} */ (["localStorage", "sessionStorage"])) {
    if (embedded || isDenied(name)) Reflect.defineProperty(window, name, { value: new PassingStorage() });
  }
})();
