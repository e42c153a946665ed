// What a screen reader hears after a move.
import { money, percent, say, signed } from "../lib/format.js";
import { partsOf } from "../map/words.js";

/** @import {StateMessage} from "../protocol.js" */

/** @param {import("../map/geometry.js").Geometry} geometry @param {StateMessage} before @param {StateMessage} state */
export function spokenChange(geometry, before, state) {
  const { max_sensors: most, budget } = geometry.level;
  const added = state.sensors.filter((id) => !before.sensors.includes(id));
  const removed = before.sensors.filter((id) => !state.sensors.includes(id));
  const isScored = state.evaluations_left === null || state.evaluations_left !== before.evaluations_left;
  const score = { score: percent(state.score), change: signed(state.score - before.score) };
  const sentences = [
    removed.length > 0 && say(gettext("Removed: %(sites)s."), { sites: removed.join(", ") }),
    added.length > 0 && say(gettext("Placed: %(sites)s."), { sites: added.join(", ") }),
    isScored ? say(gettext("Score %(score)s, change %(change)s."), score) : gettext("Not scored until you submit."),
    ...(isScored ? partsOf(geometry.rule, state.parts).map(({ label, text }) => `${label}: ${text}.`) : []),
    say(gettext("Sensors left: %(left)s."), { left: most - state.sensors.length }),
    budget !== null &&
      say(gettext("Money left: %(amount)s."), { amount: money(budget - geometry.cost(state.sensors)) }),
  ];
  return sentences.filter(Boolean).join(" ");
}
