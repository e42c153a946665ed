// What the three screens of a contest call things.
import { h, icon } from "../lib/dom.js";
import { duration, number, percent, say } from "../lib/format.js";

/** @import {Contest, Plan} from "./contest.js" */

/** @param {{name: string}} entrant */
export const nameOf = ({ name }) => name || gettext("Deleted player");

/** @param {number} count */
export const playerCount = (count) => say(ngettext("%(count)s player", "%(count)s players", count), { count: number(count) });

/** @param {number} total */
export const points = (total) => say(gettext("%(points)s pts"), { points: number(total, 1) });

/** @param {Plan | null} round @returns {(score: number) => string} */
export const scoreFormat = (round) => (round?.hunt ? (score) => say(gettext("%(points)s pts"), { points: number(score) }) : percent);

/** @param {Contest} contest @param {Plan} round */
export const roundLabel = (contest, round) =>
  say(round.warm_up ? gettext("Round %(number)s of %(count)s: warm-up") : gettext("Round %(number)s of %(count)s"), { number: round.number, count: contest.rounds.length });

/** A round's rules as badges. @param {Plan} round */
export function roundFacts(round) {
  const { sensors, evaluations, hint_prices: prices, rivals } = round;
  const hints = prices?.some(Boolean) ? say(gettext("Hints cost %(prices)s"), { prices: prices.map((price) => price.toLocaleString(document.documentElement.lang)).join(" / ") }) : gettext("Free hints");
  /** @type {[string, string | false][]} */
  const facts = [
    ["clock", duration(round.seconds)],
    ["drop", round.hunt && gettext("The same hunt for everybody")],
    ["sensor", !round.hunt && say(ngettext("%(count)s sensor", "%(count)s sensors", sensors), { count: sensors })],
    ["check", evaluations !== null && say(ngettext("%(count)s evaluation", "%(count)s evaluations", evaluations), { count: evaluations })],
    ["lock", round.blocked_share > 0 && say(gettext("%(share)s of sites blocked"), { share: percent(100 * round.blocked_share, 0) })],
    ["snow", round.frozen_seconds > 0 && say(gettext("Frozen for the last %(time)s"), { time: duration(round.frozen_seconds) })],
    ["bulb", prices !== null && hints],
    ["robot", rivals > 0 && say(ngettext("%(count)s rival", "%(count)s rivals", rivals), { count: rivals })],
  ];
  return h("p", { class: "round-facts" }, ...facts.map(([symbol, text]) => text && h("span", { class: "badge" }, icon(symbol), text)));
}

/** Links that later features add, such as a report. @param {{label: string, url: string, icon: string}[]} links @param {string} [look] */
export const linkButtons = (links, look = "") => links.map((link) => h("a", { class: `button ${look}`, href: link.url }, icon(link.icon), link.label));
