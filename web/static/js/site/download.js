// The page behind a link to a computed file, for a link that is opened and not clicked.
import { find } from "../dom.js";

const way = find("#download", HTMLAnchorElement);
way.href = location.href;
if (location.hash) way.click();
else way.hidden = true;
