// The page's address, as in `#/search?collection=drugs&q=asprin`. A browser never sends that part to a server.

export function currentRoute() {
  const [, view, query] = /** @type {string[]} */ (/^#?\/?([^?]*)\??(.*)$/s.exec(location.hash));
  return { view, params: new URLSearchParams(query) };
}

/**
 * @param {string} view
 * @param {URLSearchParams | Record<string, string>} [params]
 */
export function address(view, params = {}) {
  const query = String(new URLSearchParams(params));
  return `#/${view}${query && `?${query}`}`;
}

/** Draws the current view again, from what the server has now. */
export const redraw = () => dispatchEvent(new Event("hashchange"));

/** @param {string} target An address. */
export function go(target) {
  if (location.hash === target) redraw();
  else location.hash = target;
}

/**
 * Keeps a view's state in the address, with no new step in the history.
 * @param {URLSearchParams} params
 */
export const remember = (params) => history.replaceState(null, "", address(currentRoute().view, params));
