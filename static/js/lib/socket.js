// A websocket that comes back by itself, says when it is away, and keeps the server's time.
import { h, icon } from "./dom.js";

/** @import {MessageFrom} from "../protocol.js" */
/** @import {ErrorMessage} from "../protocol.js" */
/**
 * @template {string} Address
 * @typedef {{[Type in MessageFrom<Address>["type"]]?: (message: Extract<MessageFrom<Address>, {type: Type}>) => void}
 *   & {open?: () => void, error?: (error: ErrorMessage) => void, refused?: (error?: ErrorMessage) => void}} Handlers
 */

const CLOSE_REFUSED = 4403;
const PING_EVERY_MS = 10_000;
const PONG_WITHIN_MS = 5_000;
const LONGEST_WAIT_MS = 3_000;
const BANNER_AFTER_MS = 700;

/** @type {Set<object>} */
const away = new Set();
/** @type {HTMLElement | undefined} */
let banner;
let clockOffset = 0;

/** The server's time in milliseconds. It rests on the wall clock, which runs on while a tab sleeps. */
export const serverNow = () => Date.now() + clockOffset;

function showBanner() {
  banner ??= h(
    "div",
    { class: "offline-banner", role: "alert" },
    icon("offline"),
    " ",
    gettext("Offline. Reconnecting…"),
  );
  if (away.size) document.body.append(banner);
  else banner.remove();
}

/** @template {string} Address */
export class LiveSocket {
  /** @type {WebSocket | undefined} */
  #socket;
  #failures = 0;
  #pingedAt = 0;
  #retry = 0;
  #silence = 0;
  #heartbeat;
  #lifetime = new AbortController();
  /** @type {ErrorMessage | undefined} */
  #lastError;

  /**
   * Handlers go by message type. `open` runs on every connection; `refused` gets the error that ended it for good.
   * @param {Address} path @param {NoInfer<Handlers<Address>>} handlers
   */
  constructor(path, handlers) {
    this.url = `${location.protocol === "https:" ? "wss" : "ws"}://${location.host}${path}`;
    this.handlers = /** @type {Record<string, ((message?: any) => void) | undefined>} */ (handlers);
    const { signal } = this.#lifetime;
    this.#heartbeat = setInterval(() => this.#ping(), PING_EVERY_MS);
    document.addEventListener("visibilitychange", () => document.hidden || this.#wake(), { signal });
    window.addEventListener("online", () => this.#wake(), { signal });
    window.addEventListener("offline", () => this.#ping(), { signal });
    this.#connect();
  }

  get isOpen() {
    return this.#socket?.readyState === WebSocket.OPEN;
  }

  /** @param {object} message @returns {boolean} whether it left */
  send(message) {
    if (this.isOpen) this.#socket?.send(JSON.stringify(message));
    return this.isOpen;
  }

  close() {
    this.#lifetime.abort();
    clearInterval(this.#heartbeat);
    this.#drop();
    away.delete(this);
    showBanner();
  }

  #connect() {
    this.#drop();
    const socket = (this.#socket = new WebSocket(this.url));
    this.#silence = setTimeout(() => this.#lost(), 2 * PONG_WITHIN_MS);
    socket.onopen = () => {
      clearTimeout(this.#silence);
      this.#ping();
      this.handlers.open?.();
    };
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = ({ code }) => {
      if (code !== CLOSE_REFUSED) return this.#lost();
      this.close();
      this.handlers.refused?.(this.#lastError);
    };
  }

  /** @param {any} message */
  #receive(message) {
    if (message.type === "error") this.#lastError = message;
    else this.#failures = 0;
    if (away.delete(this)) showBanner();
    if (message.type !== "pong") return this.handlers[message.type]?.(message);
    clearTimeout(this.#silence);
    const now = Date.now();
    const roundTrip = now - this.#pingedAt;
    this.#pingedAt = 0;
    // The server read its clock somewhere within the round trip; an offset that fits this stays.
    const least = message.now - now;
    if (clockOffset < least || clockOffset > least + roundTrip) clockOffset = least + Math.min(roundTrip / 2, 250);
  }

  #ping() {
    if (this.#pingedAt || !this.send({ type: "ping" })) return;
    this.#pingedAt = Date.now();
    // Dropped Wi-Fi closes nothing: only silence shows it.
    this.#silence = setTimeout(() => this.#lost(), PONG_WITHIN_MS);
  }

  #wake() {
    if (this.isOpen) this.#ping();
    else this.#connect();
  }

  #lost() {
    this.#drop();
    away.add(this);
    setTimeout(showBanner, BANNER_AFTER_MS);
    // The random share keeps a whole room from returning in the same instant.
    const wait = Math.min(LONGEST_WAIT_MS, 250 * 2 ** this.#failures++) * (0.5 + Math.random() / 2);
    this.#retry = setTimeout(() => this.#connect(), wait);
  }

  #drop() {
    clearTimeout(this.#retry);
    clearTimeout(this.#silence);
    this.#pingedAt = 0;
    if (!this.#socket) return;
    this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
  }
}
