import { find } from "./dom.js";

/**
 * @template {string} Address
 * @typedef {import("../protocol.js").ReplyFrom<Address extends `${infer Path}?${string}` ? Path : Address>} Reply
 */

/** How often each module has failed to load. @type {Map<string, number>} */
const failures = new Map();

/**
 * GET, or POST when there is a body. Rejects with an Error whose message can be shown to the player.
 * @template {string} Address
 * @param {Address} url @param {object} [body] @returns {Promise<Reply<Address>>}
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

/**
 * The default export of a rule's or a format's module. Rejects with an Error that can be shown to the player.
 * @param {string} path from `static/js/` @returns {Promise<any>}
 */
export async function loadModule(path) {
  const failed = failures.get(path) ?? 0;
  try {
    // A browser remembers that an address has failed, so each further try needs another.
    return (await import(`../${path}${failed ? `?try=${failed}` : ""}`)).default;
  } catch (cause) {
    failures.set(path, failed + 1);
    const template = gettext(
      "A part of the game (%(part)s) could not be loaded. Check your connection, or reload the page.",
    );
    throw new Error(interpolate(template, { part: path }, true), { cause });
  }
}
