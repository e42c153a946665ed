// Keeping a part of the coach in step with the board.

/** @import {Game} from "../play/game.js" */
/** @import {StateMessage} from "../protocol.js" */

/** Names a placement, whatever its order. @param {string[]} sensors */
export const placementKey = (sensors) => JSON.stringify([...sensors].sort());

/**
 * Call the listener now, if the board has a state, and whenever what `pick` takes from the state changes.
 * @param {Game} game @param {(state: StateMessage) => unknown} pick @param {(state: StateMessage) => unknown} listener
 */
export function follow(game, pick, listener, signal = game.signal) {
  /** @type {string | undefined} */
  let seen;
  function check() {
    const { state } = game.board;
    const now = state && JSON.stringify([pick(state)]);
    if (!state || now === seen) return;
    seen = now;
    listener(state);
  }
  game.board.addEventListener("sensors", check, { signal });
  check();
}

/** Of requests that overlap, only the newest settles, so a late reply never overwrites it. */
export function newestOnly() {
  let newest = 0;
  /** @template T @param {Promise<T>} request @returns {Promise<T>} */
  return (request) => {
    const number = ++newest;
    return new Promise((resolve, reject) => {
      request.then((reply) => number === newest && resolve(reply)).catch((error) => number === newest && reject(error));
    });
  };
}
