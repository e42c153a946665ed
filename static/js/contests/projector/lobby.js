// The scenes before a round: the lobby and the countdown.
import { fill, find, h, icon } from "../../lib/dom.js";
import { number, say } from "../../lib/format.js";
import { playSound } from "../../lib/sound.js";
import { secondsToStart } from "../contest.js";
import { nameOf, playerCount, roundFacts } from "../words.js";

/** @import {ProjectorScene} from "../formats/format.js" */
/** @import {ProjectorMessage, StartedRound} from "../../protocol.js" */

const NAME_SIZES_REM = [2.1, 1.8, 1.55, 1.3]; // the last still reads from the back of a hall

/** @returns {ProjectorScene} */
export function lobby() {
  const door = /** @type {HTMLElement} */ (
    /** @type {HTMLTemplateElement} */ (find("#door")).content.firstElementChild?.cloneNode(true)
  );
  const locked = h("p", { class: "big-door centrepiece" }, icon("lock"), gettext("Entry is locked"));
  const [count, names] = [h("h2"), h("ul", { class: "arrivals plain" })];
  /** @type {Map<number, HTMLElement>} */
  const chips = new Map();
  /** @type {ProjectorMessage | undefined} */
  let shown;
  return {
    element: h("div", { class: "lobby" }, door, locked, h("section", { class: "crowd" }, count, names)),
    update(view) {
      if (view === shown) return;
      const { arrivals, players, entrants, contest } = view;
      if (shown && players > shown.players) playSound("place");
      shown = view;
      [door.hidden, locked.hidden] = [contest.locked, !contest.locked];
      const teams = say(ngettext("%(players)s in %(count)s team", "%(players)s in %(count)s teams", entrants), {
        players: playerCount(players),
        count: number(entrants),
      });
      fill(
        count,
        icon("users"),
        !players ? gettext("Who is first?") : contest.team_size > 1 ? teams : playerCount(players),
      );
      for (const [id, chip] of chips) {
        if (arrivals.some((arrival) => arrival.id === id)) continue;
        chip.remove();
        chips.delete(id);
      }
      for (const arrival of arrivals) {
        const chip = chips.get(arrival.id) ?? h("li", { class: `series-${(arrival.id % 5) + 1}` });
        fill(chip, h("bdi", {}, nameOf(arrival)), contest.team_size > 1 && h("small", {}, arrival.members.join(", ")));
        if (!chips.has(arrival.id)) names.prepend(chip);
        chips.set(arrival.id, chip);
      }
      fitNames(names);
    },
  };
}

/**
 * Everybody looks for their own name, so names shrink before the earliest are pushed out.
 * @param {HTMLElement} names
 */
function fitNames(names) {
  for (const size of NAME_SIZES_REM) {
    names.style.fontSize = `${size}rem`;
    // The heading and the fading edge take the rest of the height.
    if (names.offsetHeight < 0.8 * (names.parentElement?.clientHeight ?? 0)) return;
  }
}

/** @param {StartedRound} round @returns {ProjectorScene} */
export function countdown(round) {
  const holder = h("div");
  let shown = 0;
  return {
    element: h("div", { class: "centrepiece countdown" }, holder, roundFacts(round)),
    update({ contest }) {
      const left = secondsToStart(contest.round ?? round);
      if (left === shown) return;
      shown = left;
      fill(holder, h("p", { class: "big-count" }, left));
      playSound("tick");
    },
  };
}
