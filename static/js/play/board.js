// A run's state, with no DOM: what the server last confirmed, plus the moves that are still on their way.

/** @import {MoveMessage, StateMessage} from "../protocol.js" */

/** @typedef {{add: string[], remove: string[]}} Change */
/** @typedef {MoveMessage & Change} PendingMove */

const MAX_UNDO = 200;

/** Fires "sensors" when the placement on show changes, and "state" when the server confirms a newer one. */
export class Board extends EventTarget {
  /** @type {StateMessage | undefined} */
  state;
  /** @type {StateMessage | undefined} */
  previous;
  /** @type {Change[]} */
  undos = [];
  /** @type {Change[]} */
  redos = [];
  #client = crypto.getRandomValues(new Uint32Array(2)).join("-");
  #seq = 0;

  /** @param {(move: PendingMove) => void} send @param {PendingMove[]} [pending] left over from before a reload */
  constructor(send, pending = []) {
    super();
    this.send = send;
    this.pending = pending;
  }

  get sensors() {
    return this.pending.reduce(
      (sensors, { add, remove }) => [...new Set([...sensors.filter((id) => !remove.includes(id)), ...add])],
      this.state?.sensors ?? [],
    );
  }

  /** @param {Partial<Change>} change */
  change({ add = [], remove = [] }) {
    if (!add.length && !remove.length) return;
    this.undos = [...this.undos.slice(1 - MAX_UNDO), { add: remove, remove: add }];
    this.redos = [];
    this.#queue("move", { add, remove });
  }

  /** @param {string[]} wanted */
  replace(wanted) {
    const { sensors } = this;
    this.change({
      add: wanted.filter((id) => !sensors.includes(id)),
      remove: sensors.filter((id) => !wanted.includes(id)),
    });
  }

  undo() {
    this.#travel(this.undos, this.redos);
  }

  redo() {
    this.#travel(this.redos, this.undos);
  }

  submit() {
    this.#queue("submit", { add: [], remove: [] });
  }

  /** A late reply never overwrites a newer one. @param {StateMessage} state */
  receive(state) {
    this.pending = this.pending.filter(({ client, seq }) => seq > (state.acks[client] ?? 0));
    if (!this.state || state.version > this.state.version) {
      [this.previous, this.state] = [this.state, state];
      this.dispatchEvent(new Event("state"));
    } else if (state.version === this.state.version) {
      this.state = state; // a hint's price may have changed
    }
    this.dispatchEvent(new Event("sensors"));
  }

  /** The server refused this move. @param {{client?: string, seq?: number}} error */
  reject({ client, seq }) {
    const refused = this.pending.find((move) => move.client === client && move.seq === seq);
    if (!refused) return;
    this.pending = this.pending.filter((move) => move !== refused);
    this.undos = this.undos.filter((undo) => undo.remove !== refused.add);
    this.dispatchEvent(new Event("sensors"));
  }

  /**
   * Undoing sends the opposite change, so it leaves a teammate's moves alone.
   * @param {Change[]} from
   * @param {Change[]} to
   */
  #travel(from, to) {
    const change = from.pop();
    if (!change) return;
    to.push({ add: change.remove, remove: change.add });
    this.#queue("move", change);
  }

  /** @param {PendingMove["type"]} type @param {Change} change */
  #queue(type, change) {
    const move = { type, ...change, client: this.#client, seq: ++this.#seq };
    this.pending.push(move);
    this.send(move);
    this.dispatchEvent(new Event("sensors"));
  }
}
