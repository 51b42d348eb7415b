/**
 * Where the user is, so that another tab or a reload comes back to it.
 * @type {{page: string, device: string, find: string, outputs: Record<string, string>,
 *   scrolled: Record<string, number>}}
 */
export const place = { page: "", device: "", find: "", outputs: {}, scrolled: {} };

try {
  Object.assign(place, JSON.parse(sessionStorage.getItem("place") ?? "{}"));
  addEventListener("pagehide", () => sessionStorage.setItem("place", JSON.stringify(place)));
} catch {
  // A browser that keeps no data for sites starts at the top.
}
