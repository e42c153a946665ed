// A placement round: everybody places sensors on a map of their own.
import { duration, percent, say } from "../../lib/format.js";
import { placingAdvice } from "../words.js";

/** @param {number[]} prices */
function hintFact(prices) {
  if (!prices.some(Boolean)) return gettext("Free hints");
  const shown = prices.map((price) => price.toLocaleString(document.documentElement.lang));
  return say(gettext("Hints cost %(prices)s"), { prices: shown.join(" / ") });
}

/** @type {import("./format.js").Format} */
export default {
  score: percent,
  facts: ({
    sensors,
    evaluations,
    blocked_share: blocked,
    frozen_seconds: frozen,
    hint_prices: prices,
    rivals,
    details,
  }) => [
    ["map", details.fresh === true && gettext("A town that nobody has seen")],
    ["sensor", say(ngettext("%(count)s sensor", "%(count)s sensors", sensors), { count: sensors })],
    [
      "check",
      evaluations !== null &&
        say(ngettext("%(count)s evaluation", "%(count)s evaluations", evaluations), { count: evaluations }),
    ],
    ["lock", blocked > 0 && say(gettext("%(share)s of sites blocked"), { share: percent(100 * blocked, 0) })],
    ["snow", frozen > 0 && say(gettext("Frozen for the last %(time)s"), { time: duration(frozen) })],
    ["bulb", prices !== null && hintFact(prices)],
    ["robot", rivals > 0 && say(ngettext("%(count)s rival", "%(count)s rivals", rivals), { count: rivals })],
  ],
  howToWin: placingAdvice(),
  activities: {
    goal: ["success", gettext("goal reached")],
    stuck: ["warning", gettext("stuck")],
    idle: ["warning", gettext("idle")],
  },
  hasDebrief: true,
};
