// In a classroom, has a student's stage compute on their own device. The server takes whatever that cannot.
import { sendToServer, useCarrier } from "../dom.js";
import { dialServer } from "../socket.js";
import { worker } from "./programs.js";
import { askWorker } from "./requests.js";
import { StageLine } from "./sockets.js";

/** A program that is not ready after this many milliseconds is still being fetched, so the server begins the race. */
const patience = 2000;
let overdue = false;
const mayUseWorker = () => !worker.news?.failure && (worker.news?.ready === true || !overdue);

/** @type {StageLine | undefined} */
let stage;
worker.addEventListener("change", () => stage?.move());

useCarrier({
  dial(address, listeners) {
    if (!address.startsWith("/api/stage/")) return dialServer(address, listeners);
    worker.ready().catch(() => {}); // the server goes on with it
    setTimeout(() => {
      overdue = true;
      stage?.move();
    }, patience);
    stage = new StageLine(address, listeners, dialServer, mayUseWorker);
    return stage;
  },

  async send(address, options) {
    const { pathname, search } = new URL(address, location.href);
    const isFigure = pathname.startsWith("/api/stage/figures/") && stage?.inWorker;
    const answer = isFigure ? await askWorker({ method: "GET", route: pathname + search }) : undefined;
    return answer ?? sendToServer(address, options);
  },
});
