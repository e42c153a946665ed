// Asks the server for new achievements when one may have been earned, and shows each once.
import { api } from "../lib/api.js";
import { find, h, icon } from "../lib/dom.js";
import { say } from "../lib/format.js";
import { playSound } from "../lib/sound.js";

/** @import {Achievement} from "../protocol.js" */

const SHOWN_MS = 4500;
const CHEER_MS = 2000;
const TOLERANCE = 1e-6;

const pause = (/** @type {number} */ ms) => new Promise((done) => setTimeout(done, ms));

/**
 * Only in free play: a round is not interrupted, and what it earned pops up afterwards.
 * @param {import("../play/game.js").Game} game
 */
export function addAchievements(game) {
  if (game.setup.arena !== "free") return;
  const { star_scores: starScores, max_sensors: most } = game.geometry.level;
  /** @type {string[] | undefined} */
  let open;
  let isQueued = false;
  let queue = Promise.resolve();

  function collect() {
    if (isQueued || open?.length === 0) return;
    isQueued = true;
    queue = queue.then(async () => {
      isQueued = false;
      if (game.signal.aborted) return;
      // Nothing is lost by a failure: the next request brings the same news.
      const reply = await api("/achievements/collect/", {}).catch(() => undefined);
      open = reply?.open ?? open;
      for (const achievement of reply?.new ?? []) await show(achievement);
    });
  }

  game.on("state", (state) => {
    const isAtGoal = state.counts && state.score >= starScores[0] - TOLERANCE;
    const mayBeSpare = state.scored_sensors.length < most && open?.includes("spare") !== false;
    if (!game.board.previous || (isAtGoal && (mayBeSpare || state.moves_since_best === 0))) collect();
  });
  document.addEventListener("huntfinished", collect, { signal: game.signal });
}

/** @param {Achievement} achievement */
async function show({ icon: symbol, title, task }) {
  // One cheer at a time: on a phone they share one place.
  if (document.querySelector(".toast.celebration")) await pause(CHEER_MS);
  const text = h("span", {}, say(gettext("Achievement: %(title)s"), { title }), h("small", {}, task));
  const element = h(
    "div",
    { class: "toast achievement earned" },
    h("span", { class: "achievement-medal" }, icon(symbol)),
    text,
  );
  find("#toasts").append(element);
  playSound("best");
  await pause(SHOWN_MS);
  element.remove();
}
