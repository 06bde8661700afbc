// The Embed dialog: an iframe's HTML for a picture as it now stands, with a preview.
import { find, findAll, setText } from "../dom.js";
import { pack } from "../packed.js";

document.body.append(find("#embed-dialog-template", HTMLTemplateElement).content);
const dialog = find("#embed-dialog", HTMLDialogElement);
const [size, theme] = ["#embed-size", "#embed-theme"].map((id) => find(id, HTMLSelectElement));
const [preview, copy] = ["#embed-preview", "#embed-copy"].map((id) => find(id, HTMLElement));
const code = find("#embed-code", HTMLTextAreaElement);

/** Hosts refuse addresses not much longer than this. */
const longestAddress = 6000;
let picture = { address: new URL(location.href), title: "" };

/**
 * Whatever holds some of the picture's settings hears "embed" from its button, and writes them into the event's query.
 * @param {HTMLElement} button
 * @returns {Promise<URL>}
 */
async function addressOf(button) {
  const address = new URL(button.dataset.page ?? location.pathname, location.href);
  address.searchParams.set("embed", button.dataset.embed ?? "");
  button.dispatchEvent(new CustomEvent("embed", { bubbles: true, detail: address.searchParams }));
  const source = address.searchParams.get("source");
  if (source) address.searchParams.set("source", await pack(source));
  return address;
}

/**
 * @param {URL} address
 * @param {boolean} showsKept
 */
function showCautions({ hostname, protocol, href, searchParams }, showsKept) {
  const local = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$/.test(hostname);
  const kept = showsKept || (searchParams.get("dataset") ?? "").startsWith(dialog.dataset.ownPrefix ?? "");
  const onSite = "site" in document.documentElement.dataset;
  /** @type {Record<string, boolean>} */
  const applies = {
    local,
    plain: !local && protocol === "http:",
    "in-browser": kept && onSite,
    "on-server": kept && !onSite,
    long: href.length > longestAddress,
  };
  for (const caution of findAll("[data-when]", HTMLElement, dialog)) {
    caution.hidden = !applies[caution.dataset.when ?? ""];
  }
}

/** @param {string} text */
const quoted = (text) => `"${text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;")}"`;

function show() {
  const [{ address, title }, [width, height]] = [picture, size.value.split(" ")];
  if (theme.value) address.searchParams.set("theme", theme.value);
  else address.searchParams.delete("theme");
  code.value =
    `<iframe src=${quoted(address.href)} title=${quoted(title)} width="${width}" height="${height}"` +
    ` loading="lazy" style="border: 0; max-width: 100%"></iframe>`;
  // To change a frame's address would add to the page's history, and a new frame does not.
  preview.replaceChildren(Object.assign(document.createElement("iframe"), { src: address.href, title, width, height }));
  scalePreview();
  setText(copy, "Copy");
}

/** The preview has its real size, and is scaled to the room that there is. */
function scalePreview() {
  for (const frame of findAll("iframe", HTMLIFrameElement, preview)) {
    const room = [preview.clientWidth / Number(frame.width), preview.clientHeight / Number(frame.height)];
    frame.style.scale = String(Math.min(1, ...room));
  }
}

/** @param {HTMLElement} button */
export async function open(button) {
  const address = await addressOf(button);
  if (dialog.open) return;
  picture = { address, title: `${button.dataset.title} (gradlab)` };
  size.selectedIndex = "large" in button.dataset ? 2 : 1;
  theme.value = document.documentElement.dataset.theme ?? "";
  showCautions(address, "kept" in button.dataset);
  dialog.showModal();
  show();
}

for (const menu of [size, theme]) menu.addEventListener("change", show);
new ResizeObserver(scalePreview).observe(preview);
dialog.addEventListener("close", () => dialog.open || preview.replaceChildren());
code.addEventListener("focus", () => code.select());
copy.addEventListener("click", () => {
  code.select();
  // Without HTTPS there is no navigator.clipboard.
  setText(copy, document.execCommand("copy") ? "Copied" : "Copy it by hand");
});
