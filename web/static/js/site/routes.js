import { root } from "../dom.js";

/**
 * Undoes what templates.Link does to a path.
 * @param {string | URL} address
 * @returns {string} the path and query that a server would be asked for
 */
export function routeOf(address) {
  const url = new URL(address, location.href);
  let path = url.pathname.slice(root.length).replace(/\/(index\.html)?$/, "") || "/";
  if (path === "/download") path = url.hash.slice(1);
  else if (url.searchParams.has("at")) {
    path += `/${url.searchParams.get("at")}`;
    url.searchParams.delete("at");
  }
  return path + url.search;
}
