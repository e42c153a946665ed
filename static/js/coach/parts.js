// The named parts of a score, under the score itself.
import { fill, h } from "../lib/dom.js";
import { partsOf } from "../map/words.js";
import { follow } from "./following.js";

/** @import {Briefing} from "../protocol.js" */

/** @param {import("../play/game.js").Game} game @param {Briefing["settings"]} settings */
export function addParts(game, settings) {
  const list = h("dl", { class: "parts", hidden: true });
  game.slots.card.prepend(list);
  follow(
    game,
    (state) => state.parts,
    (state) => {
      const parts = partsOf(game.geometry.rule, state.parts).filter(({ counts }) => counts?.(settings) ?? true);
      list.hidden = !parts.length;
      fill(list, ...parts.map(part));
    },
  );
}

/** @param {import("../map/words.js").Part} part */
function part({ label, text, meaning, share, isCost }) {
  const filling = h("span", { class: isCost && "cost" });
  filling.style.width = `${100 * (share ?? 0)}%`;
  const bar = share !== undefined && h("span", { class: "part-bar" }, filling);
  return h("div", { title: meaning }, h("dt", {}, label), h("dd", {}, text, bar));
}
