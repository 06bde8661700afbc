// The check's verdict and its picture, alone. The editor is there, but hidden.
import { showChecks } from "../check.js";
import { find } from "../dom.js";

showChecks(find("[data-checks]", HTMLElement), find("[name=source]", HTMLTextAreaElement));
