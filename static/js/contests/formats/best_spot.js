// A round of Best Spot: the whole room picks one site a turn on a fresh town.
import { number, say } from "../../lib/format.js";

/** @type {import("./format.js").Format} */
export default {
  score: (points) => say(gettext("%(points)s pts"), { points: number(points) }),
  facts: ({ details }) => [
    ["map", gettext("A town that nobody has seen")],
    [
      "target",
      say(gettext("%(count)s picks, %(seconds)s s each"), { count: details.turns, seconds: details.pick_seconds }),
    ],
  ],
  howToWin: gettext(
    "Each turn, pick the one site where the next sensor helps most, and lock it in. The best site gives 100 points.",
  ),
  activities: { picked: ["success", gettext("has picked")] },
  hasDebrief: true,
};
