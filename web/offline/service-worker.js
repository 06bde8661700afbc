// Saves the site's files, and serves them. It computes nothing, and js/site/offline.js is its other end.
//
// A file is stored under its hash, so builds share what is unchanged, and a save goes on from where the last one stopped.
// Pages are served from the last build that was saved whole. This is one classic script, since Firefox long took no other.

/** @typedef {{build: string, hashes: Record<string, string[]>}} Manifest as package manifest writes it */
/**
 * @typedef {object} Builds
 * @property {Manifest} [current] is whole
 * @property {Manifest} [latest] is the host's, and may not be
 * @property {Manifest[]} earlier are kept for pages that are still open
 */

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const root = scope.registration.scope;
const storeName = `gradlab ${root}`;
const buildsKey = `${root}?builds`;
const keyOf = (/** @type {string} */ hash) => `${root}?hash=${hash}`;
const addressOf = (/** @type {string} */ name) => root + name.replace(/(^|\/)index\.html$/, "$1");
/** The folders of these files are named after their contents. */
const isVersioned = (/** @type {string} */ name) => /^(static|programs)\/[0-9a-f]{12}\//.test(name);
const isProgram = (/** @type {string} */ name) => isVersioned(name) && name.endsWith(".gz");
const isWorker = (/** @type {string} */ name) => isProgram(name) && name.includes("/worker.");
const stored = (/** @type {string} */ key) => caches.match(key, { cacheName: storeName, ignoreVary: true });

/** @type {Builds} */
let builds = { earlier: [] };
let buildsAreRead = false;
const reading = stored(buildsKey)
  .then(async (found) => {
    builds = (await found?.json()) ?? builds;
  })
  .catch(() => {}) // then nothing is saved
  .then(() => {
    buildsAreRead = true;
  });

const everyBuild = () => [builds.current ?? [], builds.latest ?? [], builds.earlier].flat();

// Serving

/** @type {Map<string, {response: Promise<Response>, stored: Promise<unknown>}>} */
const downloads = new Map();

/**
 * Fetches a program once for all who want it, and leaves it under its address until its hash has been checked.
 * @param {string} address
 */
function download(address) {
  const underWay = downloads.get(address);
  if (underWay) return underWay;
  const response = fetch(address, { cache: "force-cache" });
  const storing = response.then(async (file) => file.ok && (await caches.open(storeName)).put(address, file.clone()));
  const started = { response, stored: storing };
  downloads.set(address, started);
  storing
    .finally(() => downloads.delete(address))
    .then(async () => (await response).body?.cancel()) // all have read copies of it
    .catch(() => {});
  return started;
}

/** @type {(name: string) => boolean} */
const isOurs = (name) => isProgram(name) || everyBuild().some(({ hashes }) => Object.hasOwn(hashes, name));

/**
 * @param {string} name
 * @returns {Promise<Response | undefined>}
 */
async function savedFile(name) {
  const sources = isVersioned(name) ? everyBuild() : [builds.current];
  const hashes = sources.map((manifest) => manifest?.hashes[name]).find(Array.isArray);
  const saved = hashes && (await stored(keyOf(hashes[0])));
  if (saved || !isProgram(name)) return saved;
  return (await stored(addressOf(name))) ?? (await download(addressOf(name)).response).clone();
}

scope.addEventListener("fetch", (event) => {
  const { origin, pathname, search } = new URL(event.request.url);
  if (event.request.method !== "GET" || !(origin + pathname).startsWith(root)) return;
  const name = (origin + pathname).slice(root.length).replace(/(^|\/)$/, "$1index.html");
  const lacksSlash = () => Boolean(builds.current?.hashes[`${name}/index.html`]);
  // What else the host has is left to it. Only a request that has woken this worker must be passed on by hand.
  if (buildsAreRead && !isOurs(name) && !lacksSlash()) return;
  const answer = async () => {
    await reading;
    if (lacksSlash()) return Response.redirect(`${origin}${pathname}/${search}`); // a page's links are relative
    return (await savedFile(name).catch(() => undefined)) ?? fetch(event.request);
  };
  event.respondWith(answer());
});

// Saving

/**
 * @param {Manifest} manifest
 * @param {string} name
 * @param {Blob} content
 */
async function belongs({ build, hashes }, name, content) {
  const bytes = await content.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  bytes.transfer?.(0); // which frees them now, since this memory is the tab's
  const hex = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (hashes[name].some((hash) => hex.startsWith(hash))) return true;
  // Some hosts add to every page. It is enough that a page names its build, and has its end.
  const page = name.endsWith(".html") ? await content.text() : "";
  return page.includes(`programs/${build}/`) && page.includes("</html>");
}

const unpackedHeaders = new Headers({ "Content-Type": "application/wasm", "X-Unpacked": "yes" });

/**
 * Most pages wait for the worker, so it is unpacked once here, and not at each visit.
 * @param {Blob} content which its host may have had unpacked already
 */
async function unpacked(content) {
  const [first] = new Uint8Array(await content.slice(0, 1).arrayBuffer());
  if (first !== 0x1f) return content;
  return new Response(content.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/**
 * @param {Cache} store
 * @param {Manifest} manifest
 * @param {string} name
 */
async function saveFile(store, manifest, name) {
  const [address, [hash]] = [addressOf(name), manifest.hashes[name]];
  async function atHand() {
    if (!isProgram(name)) return fetch(address, { cache: "force-cache" });
    if (!(await stored(address))) await download(address).stored;
    return stored(address);
  }
  const pastEveryCache = () => fetch(`${address}?${hash}`, { cache: "reload" });
  try {
    for (const source of [atHand, pastEveryCache]) {
      const response = await source();
      const content = await response?.blob();
      if (!response?.ok || !content || !(await belongs(manifest, name, content))) continue;
      const headers = new Headers(response.headers);
      for (const outdated of ["Content-Encoding", "Vary"]) headers.delete(outdated);
      const kept = isWorker(name) ? await unpacked(content) : content;
      if (isWorker(name)) for (const [header, value] of unpackedHeaders) headers.set(header, value);
      headers.set("Content-Length", String(kept.size));
      return await store.put(keyOf(hash), new Response(kept, { headers }));
    }
  } finally {
    if (isProgram(name)) await store.delete(address, { ignoreVary: true });
  }
  throw new Error(`The host lacks this version's ${name}. It may be in the middle of an update.`);
}

/**
 * @param {Cache} store
 * @param {Manifest} manifest
 */
async function saveMissing(store, manifest) {
  const present = new Set((await store.keys()).map(({ url }) => url));
  const missing = Object.keys(manifest.hashes).filter((name) => !present.has(keyOf(manifest.hashes[name][0])));
  const saveEach = async (/** @type {Iterable<string>} */ names) => {
    for (const name of names) await saveFile(store, manifest, name);
  };
  const small = missing.filter((name) => !isProgram(name)).values();
  for (const lane of await Promise.allSettled([small, small, small, small].map(saveEach)))
    if (lane.status === "rejected") throw lane.reason;
  // One at a time, so that little is lost if the line breaks. Most pages need the worker.
  await saveEach(missing.filter(isProgram).sort((a, b) => Number(isWorker(b)) - Number(isWorker(a))));
}

/** @returns {Promise<Manifest>} */
async function fetchManifest() {
  const manifest = await (await fetch(`${root}site.json`, { cache: "no-cache" })).json().catch(() => undefined);
  if (manifest?.build && manifest.hashes?.["index.html"]) return manifest;
  // If something else has taken the site's place, readers must be able to reach it.
  const front = await fetch(`${root}?${Date.now()}`, { cache: "no-store" });
  const page = front.ok && !front.redirected ? await front.text() : "";
  if (page.trim() !== "" && !/<html[^>]* data-site/.test(page)) {
    builds = { earlier: [] };
    await Promise.all([scope.registration.unregister(), caches.delete(storeName)]);
  }
  throw new Error("The host has no list of the site's files. It may be in the middle of an update.");
}

async function save() {
  const latest = await fetchManifest();
  const store = await caches.open(storeName);
  /** @param {Builds} next */
  async function note(next) {
    await store.put(buildsKey, Response.json(next));
    builds = next;
  }
  if (JSON.stringify(latest) !== JSON.stringify(builds.latest)) await note({ ...builds, latest });
  await saveMissing(store, latest);
  const { current, earlier } = builds;
  // A page of the build that is replaced may be loading at this moment, so that is cleared away by a later save.
  if (current && current.build !== latest.build)
    return note({ current: latest, latest, earlier: [...earlier, current] });
  const { held = [] } = await navigator.locks.query(); // each open page has one, named after its build
  const isOpen = (/** @type {Manifest} */ { build }) => held.some(({ name }) => name === `${root}programs/${build}/`);
  await note({ current: latest, latest, earlier: earlier.filter(isOpen) });
  const needed = new Set(everyBuild().flatMap(({ hashes }) => Object.values(hashes).map(([hash]) => keyOf(hash))));
  for (const key of await store.keys()) if (key.url !== buildsKey && !needed.has(key.url)) await store.delete(key);
}

/** The last save since this worker woke. @type {{ended: Promise<void>, busy: boolean, failure?: string} | undefined} */
let attempt;

function begin() {
  const ended = save()
    .catch((error) => {
      const lost = "The connection failed.";
      const reasons = { QuotaExceededError: "This browser has no room for it.", TypeError: lost, NetworkError: lost };
      begun.failure = Reflect.get(reasons, error.name) ?? error.message;
    })
    .then(() => {
      begun.busy = false;
    });
  /** @type {NonNullable<typeof attempt>} */
  const begun = { ended, busy: true };
  return begun;
}

/** A browser ends a worker that has no event to work on, and also one whose event takes five minutes. */
const longestEvent = 240_000;

scope.addEventListener("message", (event) => {
  if (event.data?.about !== storeName) return;
  function report() {
    const { busy = true, failure } = attempt ?? {};
    const [saved, latest] = [builds.current?.build, builds.latest?.build];
    event.source?.postMessage({ about: storeName, saved, latest, busy, failure });
  }
  const answer = async () => {
    await reading;
    const isDue = !attempt || (event.data.again && !attempt.busy);
    // A first save waits until the page has what it needs. An update is in no page's way.
    if (isDue && (event.data.lineIsFree || builds.current)) {
      attempt = begin();
      attempt.ended.then(report);
    }
    report();
    await Promise.race([attempt?.ended, new Promise((over) => setTimeout(over, longestEvent))]);
  };
  event.waitUntil(answer());
});

scope.addEventListener("install", () => scope.skipWaiting());
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
