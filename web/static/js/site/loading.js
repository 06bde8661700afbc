// The bar that shows a program coming, or why it has not.
import { find, setText } from "../dom.js";
import { failureOf, keeper, painter, worker } from "./programs.js";

const programs = [worker, keeper, painter];

function show() {
  const box = document.getElementById("loading");
  if (!box) return;
  const all = programs.flatMap(({ news }) => news ?? []);
  const [failed, coming] = [all.find((news) => news.failure), all.find((news) => !news.ready)];
  const bar = find("progress", HTMLProgressElement, box);
  box.hidden = !coming;
  box.classList.toggle("failed", failed !== undefined);
  bar.hidden = failed !== undefined;
  setText(find("span", HTMLElement, box), failed ? failureOf(failed).message : "Loading the engine");
  if (coming?.arrived) bar.value = coming.arrived;
  else bar.removeAttribute("value");
}

for (const program of programs) program.addEventListener("change", show);
