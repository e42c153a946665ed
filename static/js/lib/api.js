import { find } from "./dom.js";

/**
 * GET, or POST when there is a body. Rejects with an Error whose message can be shown to the player.
 * @param {string} url @param {object} [body] @returns {Promise<any>}
 */
export async function api(url, body) {
  /** @type {Record<string, string>} */
  const headers = { Accept: "application/json" };
  /** @type {RequestInit} */
  const request = { headers };
  if (body) {
    // The cookie is newer than the page when the player has signed in since it loaded.
    const cookie = /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1];
    headers["X-CSRFToken"] = cookie ?? find('meta[name="csrf-token"]').getAttribute("content") ?? "";
    request.method = "POST";
    request.body = body instanceof FormData ? body : JSON.stringify(body);
  }
  const response = await fetch(url, request).catch(() => {
    throw new Error(gettext("The server cannot be reached. Check your connection."));
  });
  const reply = await response.json().catch(() => null);
  if (response.ok && reply) return reply;
  const error = new Error(reply?.message ?? gettext("The server could not do that. Try again."));
  throw Object.assign(error, { code: reply?.code, status: response.status });
}
