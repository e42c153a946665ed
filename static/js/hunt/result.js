// The end of a hunt: the points, the water lost, and what the readings could have told.
import { h } from "../lib/dom.js";
import { number, say } from "../lib/format.js";
import { nameOf } from "../map/words.js";
import { targetsNamed } from "./marks.js";
import { everydayAmount } from "./words.js";

/** @import {Geometry} from "../map/geometry.js" */
/** @import {Gauges} from "./readings.js" */
/** @typedef {{dug: string, place: string, metres: number, nodes: string[], links: string[]}} Route */
/** @typedef {{suspects: string[], share: number}} Match */
/**
 * @typedef {{routes: Route[], points: number, metres: number, share: number, hours: number, litres: number,
 *   matches: Record<string, Match>, biased_sensor: string | null}} Result
 */

const NEAR_POINTS = 50;

/** @param {Result} result */
export function resultHeadline({ share, points }) {
  if (share === 1) return gettext("A direct hit!");
  return points >= NEAR_POINTS ? gettext("Close!") : gettext("A dry hole");
}

/** @param {Geometry} geometry @param {string[]} ids */
export const placeNames = (geometry, ids) => targetsNamed(geometry, ids).map(nameOf).join(", ");

/** @param {Geometry} geometry @param {Gauges} gauges @param {Result} result */
export function resultCard(geometry, gauges, result) {
  const stat = (/** @type {string} */ value, /** @type {string} */ caption) => h("li", {}, h("strong", {}, value), h("span", { class: "caption" }, caption));
  const isQuality = gauges.kind === "quality";
  const values = { place: placeNames(geometry, result.routes.map(({ place }) => place)), litres: number(result.litres), hours: number(result.hours, 1) };
  const loss = isQuality
    ? gettext("It got in at %(place)s. People drew %(litres)s litres before the first alarm.")
    : result.share === 1
      ? gettext("%(place)s lost only what it had to: %(litres)s litres in the %(hours)s hours that a repair takes.")
      : gettext("%(place)s lost %(litres)s litres in the %(hours)s hours of searching and repairing.");
  const lossOfSeveral = gettext("%(place)s together lost %(litres)s litres in the %(hours)s hours until the last repair.");
  return h(
    "div",
    { class: "stack tight hunt-result" },
    h(
      "ul",
      { class: "plain hunt-stats" },
      stat(number(result.points), gettext("of 100 points")),
      stat(`${number(result.metres)} m`, gettext("off, along the pipes")),
      stat(everydayAmount(result.litres), isQuality ? gettext("of tainted water") : gettext("of water lost")),
    ),
    h("p", {}, say(result.routes.length > 1 ? lossOfSeveral : loss, values)),
    result.matches.readings ? h("p", { class: "notice" }, lesson(result.matches.readings, result)) : methods(gauges, result),
  );
}

/** @param {Match} match @param {Result} result */
function lesson({ suspects }, { share }) {
  const count = suspects.length - 1;
  if (count < 0) return gettext("Your sensors could not notice this one. Another placement might have.");
  if (count > 0) {
    const text = ngettext(
      "To your sensors, %(count)s other place looks the same. It glows on the map. A better placement would tell them apart.",
      "To your sensors, %(count)s other places look the same. They glow on the map. A better placement would tell more of them apart.",
      count,
    );
    return say(text, { count });
  }
  return share === 1
    ? gettext("No other place gives these readings. That is what well-placed sensors are for.")
    : gettext("Your sensors did their job: no other place gives these readings. Test until the match is 100%.");
}

/** The paper's two ways of matching, beside the player. @param {Gauges} gauges @param {Result} result */
function methods(gauges, { matches, routes, share, biased_sensor: biased }) {
  /** @param {string} name @param {Match} match */
  const row = (name, match) =>
    h("tr", {}, h("th", { scope: "row" }, name), h("td", { class: "number" }, `${Math.round(match.share * routes.length)} / ${routes.length}`), h("td", { class: "number" }, match.suspects.length));
  const head = [gettext("Who"), gettext("Leaks found"), gettext("Places named")].map((text, index) => h("th", { scope: "col", class: index > 0 && "number" }, text));
  const rows = [
    row(gettext("You"), { share, suspects: routes.map(({ dug }) => dug) }),
    row(gettext("Naive match"), matches.naive),
    matches.voting && row(gettext("Subspace voting"), matches.voting),
  ];
  return h(
    "div",
    { class: "stack tight" },
    biased !== null && h("p", { class: "notice warning" }, say(gettext("Meter %(sensor)s was the faulty one."), { sensor: gauges.letter(biased) })),
    h("table", { class: "hunt-methods" }, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...rows)),
    h("p", { class: "muted small" }, gettext("The naive match trusts all meters at once. In subspace voting every group of meters has a vote, so that a faulty one can be outvoted.")),
  );
}
