// A hunt round: everybody hunts the same leak, with the sensors that they placed in the round before.
import { number, say } from "../../lib/format.js";

/** @type {import("./format.js").Format} */
export default {
  score: (points) => say(gettext("%(points)s pts"), { points: number(points) }),
  facts: () => [["drop", gettext("The same hunt for everybody")]],
  activities: { dug: ["success", gettext("has dug")] },
  hasDebrief: false,
};
