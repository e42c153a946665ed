// One plain sentence for each explanation.
import { number, say } from "../lib/format.js";
import * as units from "../lib/units.js";
import { COVERED, UNSEEN } from "../map/symbols.js";

/** @import {Explanation, Loss} from "./inspector.js" */

const MOST_NAMED = 3;
const listFormat = new Intl.ListFormat(document.documentElement.lang, { type: "unit", style: "short" });

/** @param {string[]} ids */
function named(ids) {
  if (ids.length <= MOST_NAMED) return listFormat.format(ids);
  return say(gettext("%(names)s and %(count)s more"), { names: ids.slice(0, MOST_NAMED - 1).join(", "), count: ids.length - MOST_NAMED + 1 });
}

/** @param {Explanation} explanation */
function classic({ outcome, lookalikes }) {
  if (outcome === UNSEEN) return gettext("No sensor notices a leak here.");
  if (outcome === COVERED) return gettext("No other leak gives this pattern of readings, so the crew digs at the right pipe.");
  if (!lookalikes.length) return gettext("The readings do not fit this leak's own pattern, so it is not located.");
  return say(gettext("To your sensors this leak looks the same as one on %(pipes)s."), { pipes: named(lookalikes) });
}

/** @type {Record<string, (explanation: Explanation) => string>} */
const RULES = {
  spudu(explanation) {
    const { outcome, details, sensors } = explanation;
    if (outcome === UNSEEN && !details.covered_when_calm && explanation.readings.some(Boolean)) return gettext("No sensor notices a leak here. What they read is only the restless pressure.");
    if (outcome === COVERED || !details.covered_when_calm) return classic(explanation);
    const shift = Math.max(...details.shift);
    const values = { sensor: sensors[details.shift.indexOf(shift)], shift: units.head(shift) };
    return say(gettext("In calm water this leak would be located, but restless pressure bends the readings, most at %(sensor)s (by %(shift)s)."), values);
  },
  field({ outcome, details }) {
    const values = { accuracy: units.head(details.accuracy), radius: units.length(details.radius), pipes: named(details.too_far) };
    if (outcome === UNSEEN) return say(gettext("The drop at your sensors is lost in their error of %(accuracy)s, so nobody notices this leak."), values);
    if (outcome === COVERED) return say(gettext("Every leak that looks like this one lies within the crew's %(radius)s, so they find it."), values);
    return say(gettext("This leak could be mistaken for one on %(pipes)s, beyond the %(radius)s that the crew searches."), values);
  },
  entropy(explanation) {
    const { outcome, details } = explanation;
    if (outcome === UNSEEN) return classic(explanation);
    const values = { sensor: details.strongest_sensor, share: units.wholePercent(details.share), best: units.head(details.attainable) };
    if (outcome === COVERED) return say(gettext("%(sensor)s feels this leak well: %(share)s of the %(best)s that the best site would feel."), values);
    return say(gettext("This leak is felt only faintly: %(sensor)s reads %(share)s of the %(best)s that the best site would feel."), values);
  },
  flow({ outcome, lookalikes }) {
    if (outcome === UNSEEN) return gettext("The water for this leak passes none of your meters, so nobody notices it.");
    if (outcome === COVERED) return gettext("No other leak gives these readings, so the crew digs at the right junction.");
    const values = { junctions: named(lookalikes), count: lookalikes.length + 1 };
    return say(gettext("Your meters read the same for a leak at %(junctions)s, so the crew has a 1 in %(count)s chance."), values);
  },
  contamination({ details }) {
    const values = { start: details.start, sensor: details.caught_by, after: units.hours(details.caught_after ?? 0), litres: units.litres(details.litres) };
    if (details.caught_by === null) return say(gettext("Starting at hour %(start)s, it reaches none of your sensors, and people draw %(litres)s of it."), values);
    return say(gettext("Starting at hour %(start)s, it reaches sensor %(sensor)s after %(after)s, when people have drawn %(litres)s of it."), values);
  },
};

/** @param {string} rule @param {Explanation} explanation */
export const whySentence = (rule, explanation) => (RULES[rule] ?? classic)(explanation);

/** @param {string} rule @param {Loss} loss */
export function lossSentence(rule, { unseen, weakened, points }) {
  const values = { points: number(Math.abs(points ?? 0), 1), unseen: unseen.length, weakened: weakened.length };
  let worth = gettext("Its worth in points stays hidden while evaluations are limited.");
  if (points !== null) {
    if (Math.abs(points) < 0.05) worth = gettext("Without this sensor your score would be the same.");
    else if (points > 0) worth = say(gettext("Without this sensor you would lose %(points)s points."), values);
    else worth = say(gettext("Without this sensor you would gain %(points)s points."), values);
  }
  const ofSources = rule === "contamination";
  const lost = ofSources
    ? ngettext("%(unseen)s source would never be caught.", "%(unseen)s sources would never be caught.", unseen.length)
    : ngettext("%(unseen)s leak would go unnoticed.", "%(unseen)s leaks would go unnoticed.", unseen.length);
  let worse = ngettext("%(weakened)s leak would be harder to tell from others.", "%(weakened)s leaks would be harder to tell from others.", weakened.length);
  if (ofSources) worse = ngettext("%(weakened)s source would be caught less often.", "%(weakened)s sources would be caught less often.", weakened.length);
  if (rule === "entropy") worse = ngettext("%(weakened)s leak would be felt more faintly.", "%(weakened)s leaks would be felt more faintly.", weakened.length);
  return [worth, (unseen.length > 0 || points === null) && say(lost, values), weakened.length > 0 && say(worse, values)].filter(Boolean).join(" ");
}

/** What a sensor shows. @param {string} rule @param {number} reading */
export function readingText(rule, reading) {
  if (rule === "contamination") return reading < 0 ? gettext("silent") : units.hours(reading);
  // A pipe's direction in the model is arbitrary, so only the size of a change of flow means anything.
  if (rule === "flow") return units.flow(Math.abs(reading));
  return `${reading < 0 ? "+" : ""}${units.head(-reading)}`;
}
