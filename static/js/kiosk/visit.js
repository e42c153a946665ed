// One visitor, inside the kiosk's frame: the introduction, the game, the name, the board and perhaps a leak hunt.
import { mountHunt } from "../hunt/hunt.js";
import { api } from "../lib/api.js";
import { fill, find, h } from "../lib/dom.js";
import { playSound } from "../lib/sound.js";
import { toastError } from "../lib/toast.js";
import { actions, askForName, bigButton, showFarewell, showScene } from "./ending.js";
import { watchIdleness } from "./idle.js";
import { blockWaysOut } from "./lockdown.js";
import { playRound } from "./round.js";

/** @import {VisitStarted} from "../protocol.js" */

const RETRY_MS = 1500;

const root = find("#visit");
const leave = () => parent.postMessage("leave", location.origin);
let isBusy = false;

/** Ignores a second tap, and tells of a failure. @param {() => Promise<unknown>} work */
const guarded = (work) => async () => {
  if (isBusy) return;
  isBusy = true;
  await work().catch(toastError);
  isBusy = false;
};

async function play() {
  /** @type {VisitStarted} */
  const started = await api("/kiosk/start/", {});
  await playRound(root, started, leave);
  fill(find("#toasts"));
  const outcome = await fetchOutcome();
  if (!outcome) return leave();
  if (outcome.score === null) {
    const advice = h(
      "p",
      { class: "lead" },
      gettext("No pipe lit up this time. It takes at least two sensors, some way apart."),
    );
    return showScene(
      root,
      gettext("Time is up"),
      advice,
      actions(
        bigButton("", "close", gettext("Leave"), leave),
        bigButton("gold", "play", gettext("Try again"), guarded(play)),
      ),
    );
  }
  playSound("fanfare");
  const signed = await askForName(root, outcome, started.nickname, leave);
  const farewell = () =>
    showFarewell(root, signed, { onHunt: guarded(() => hunt(started.run, farewell)), onLeave: leave });
  farewell();
}

/** Waits out a restart of the server. Undefined if the visit is gone for good. */
async function fetchOutcome() {
  showScene(root, gettext("Counting your pipes…"));
  for (;;) {
    try {
      return await api("/kiosk/finish/", {});
    } catch (error) {
      if (/** @type {{status?: number}} */ (error).status === 404) return undefined;
      showScene(
        root,
        gettext("Counting your pipes…"),
        h("p", { class: "lead" }, gettext("The game is taking a short break. It comes back by itself.")),
      );
      await new Promise((wake) => setTimeout(wake, RETRY_MS));
    }
  }
}

/** @param {number} run @param {() => void} onEnd */
async function hunt(run, onEnd) {
  const onClose = () => {
    view.destroy();
    onEnd();
  };
  const view = await mountHunt(root, {
    hunt: await api(`/runs/${run}/hunts/`, { best: true }),
    onClose,
    closeLabel: gettext("Back to the board"),
  });
}

blockWaysOut();
watchIdleness(leave);
find("#leave").addEventListener("click", leave);
find("#start").addEventListener("click", guarded(play));
parent.postMessage("ready", location.origin);
