// A match's socket. A pick that has not been acknowledged is sent again after a reconnect.
import { LiveSocket } from "../lib/socket.js";
import { toast } from "../lib/toast.js";

/** @import {ErrorMessage, MatchMessage, PickMessage} from "../protocol.js" */

/** Fires "change". */
export class MatchConnection extends EventTarget {
  /** @type {MatchMessage | undefined} */
  match;
  /** Why the socket has ended for good. @type {ErrorMessage | undefined} */
  refusal;
  /** @type {PickMessage | undefined} */
  #sent;

  /** @param {number} id */
  constructor(id) {
    super();
    this.id = id;
    this.socket = new LiveSocket(`/ws/matches/${id}/`, {
      open: () => this.#sent && this.pick && !this.match?.you.pick && this.socket.send(this.#sent),
      match: (message) => this.#change(() => (this.match = message)),
      picked: ({ turn, site }) => {
        const { match } = this;
        if (match?.phase === "picking" && match.turn?.number === turn) this.#change(() => (match.you.pick = site));
      },
      error: ({ code, message }) => {
        if (code !== "not_found") toast(message, { kind: "error" });
        this.#change(() => (this.#sent = undefined));
      },
      refused: (error) => this.#change(() => (this.refusal = error)),
    });
  }

  /** This turn's, whether it is saved or on its way. @returns {string | undefined} */
  get pick() {
    const isCurrent = this.match?.phase === "picking" && this.#sent?.turn === this.match.turn?.number;
    return this.match?.you.pick ?? (isCurrent ? this.#sent?.site : undefined);
  }

  /** @param {string} site */
  sendPick(site) {
    /** @type {PickMessage} */
    const message = { type: "pick", turn: this.match?.turn?.number ?? 0, site };
    this.socket.send(message);
    this.#change(() => (this.#sent = message));
  }

  sendReady() {
    this.socket.send({ type: "ready", turn: this.match?.turn?.number });
  }

  /** Until the first snapshot has come. Rejects with the refusal's message. @returns {Promise<void>} */
  loaded() {
    return new Promise((resolve, reject) => {
      const look = () => (this.refusal ? reject(new Error(this.refusal.message)) : this.match && resolve());
      this.addEventListener("change", look);
      look();
    });
  }

  /** @param {() => unknown} apply */
  #change(apply) {
    apply();
    this.dispatchEvent(new Event("change"));
  }
}
