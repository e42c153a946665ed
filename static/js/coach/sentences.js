// The sentences that the rules' explanations share.
import { number, say } from "../lib/format.js";

/** @import {SensorLoss} from "../protocol.js" */

const MOST_NAMED = 3;
const listFormat = new Intl.ListFormat(document.documentElement.lang, { type: "unit", style: "short" });

/** @param {string[]} ids */
export function named(ids) {
  if (ids.length <= MOST_NAMED) return listFormat.format(ids);
  return say(gettext("%(names)s and %(count)s more"), {
    names: ids.slice(0, MOST_NAMED - 1).join(", "),
    count: ids.length - MOST_NAMED + 1,
  });
}

/** @param {import("../rules/rule.js").Why} why @param {SensorLoss} loss */
export function lossSentence(why, { unseen, weakened, points }) {
  const values = { points: number(Math.abs(points ?? 0), 1), unseen: unseen.length, weakened: weakened.length };
  let worth = gettext("Its worth in points stays hidden while evaluations are limited.");
  if (points !== null) {
    if (Math.abs(points) < 0.05) worth = gettext("Without this sensor your score would be the same.");
    else if (points > 0) worth = say(gettext("Without this sensor you would lose %(points)s points."), values);
    else worth = say(gettext("Without this sensor you would gain %(points)s points."), values);
  }
  const [lost, worse] = [why.unseen(unseen.length), why.weakened(weakened.length)];
  return [worth, (unseen.length > 0 || points === null) && say(lost, values), weakened.length > 0 && say(worse, values)]
    .filter(Boolean)
    .join(" ");
}
