// What the three screens of a contest call things.
import { h, icon } from "../lib/dom.js";
import { duration, number, percent, say } from "../lib/format.js";
import { formatOf } from "./formats/loading.js";

/** @import {ContestMessage, LinkButton, PlannedRound} from "../protocol.js" */

/** @param {{name: string}} entrant */
export const nameOf = ({ name }) => name || gettext("Deleted player");

/** @param {number} count */
export const playerCount = (count) =>
  say(ngettext("%(count)s player", "%(count)s players", count), { count: number(count) });

/** @param {number} total */
export const points = (total) => say(gettext("%(points)s pts"), { points: number(total, 1) });

/** @param {PlannedRound | null} round @returns {(score: number) => string} */
export const scoreFormat = (round) => (round ? formatOf(round).score : percent);

export const placingAdvice = () =>
  gettext("Tap the map to place sensors, and tap a sensor to take it back. Your best score counts, so try things out.");

/** @param {ContestMessage} contest @param {PlannedRound} round */
export const roundLabel = (contest, round) =>
  say(round.warm_up ? gettext("Round %(number)s of %(count)s: warm-up") : gettext("Round %(number)s of %(count)s"), {
    number: round.number,
    count: contest.rounds.length,
  });

/** A round's rules as badges. @param {PlannedRound} round */
export function roundFacts(round) {
  /** @type {[string, string | false][]} */
  const facts = [["clock", duration(round.seconds)], ...formatOf(round).facts(round)];
  return h(
    "p",
    { class: "round-facts" },
    ...facts.map(([symbol, text]) => text && h("span", { class: "badge" }, icon(symbol), text)),
  );
}

/** Links that later features add, such as a report. @param {LinkButton[]} links @param {string} [look] */
export const linkButtons = (links, look = "") =>
  links.map((link) => h("a", { class: `button ${look}`, href: link.url }, icon(link.icon), link.label));
