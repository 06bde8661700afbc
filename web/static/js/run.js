import { Card } from "./cards.js";
import { find, findAll, setText } from "./dom.js";
import { connect } from "./socket.js";
import { Transport } from "./transport.js";
import { View } from "./view.js";

/** @import {Figure} from "./figure.js" */
/** @import {Status} from "./transport.js" */

const page = find("[data-run]", HTMLElement);
const path = `/api/runs/${page.dataset.run}`;
const verdict = find("#verdict", HTMLElement);
const ranking = find("#ranking", HTMLElement);
const transport = new Transport(() => path);
const view = new View(() => viewChanged());

const unzoom = () => view.set({ from: "", to: "" });
/** @type {(from: number, to: number) => void} */
const zoom = (from, to) => view.set({ from: String(Math.max(0, Math.floor(from))), to: String(Math.ceil(to)) });
find("#unzoom", HTMLElement).addEventListener("click", unzoom);

/** @type {Map<string, Card>} */
const cards = new Map();
for (const element of findAll("[data-plot]", HTMLElement)) {
  const zooms = "zooms" in element.dataset;
  const card = new Card(element, zooms ? zoom : undefined);
  if (zooms) card.canvas.addEventListener("dblclick", unzoom);
  cards.set(element.dataset.plot ?? "", card);
}

let shownRanking = "";

const viewChanged = connect(`${path}/ws`, {
  view() {
    const query = view.query();
    for (const [name, card] of cards) if (!card.element.closest("details:not([open])")) query.append("plot", name);
    return String(query);
  },

  /** @param {{status: Status, figures: Record<string, Figure>}} frame */
  onFrame({ status, figures }) {
    transport.show(status);
    setText(verdict, status.verdict);
    if (status.ranking !== shownRanking) ranking.innerHTML = shownRanking = status.ranking; // escaped by the server
    for (const [name, figure] of Object.entries(figures)) cards.get(name)?.show(figure);
    page.dataset.finished = String(status.finished);
  },

  async onLost() {
    const answer = await fetch(path).catch(() => undefined);
    const gone = answer?.status === 404;
    transport.say(gone ? "This run is no longer on the server" : "Reconnecting");
    return !gone;
  },
});
