// A player's hunt in a contest. It stays on the screen for the results, which it shows on its own map.
import { mountHunt } from "../../../hunt/hunt.js";
import { api } from "../../../lib/api.js";
import { fill, h } from "../../../lib/dom.js";
import { drawChip, standingTable } from "../../player/standing.js";
import { scoreFormat } from "../../words.js";

/** @import {PlayerPart} from "../format.js" */
/** @import {StandingMessage} from "../../../protocol.js" */

/** @type {PlayerPart["mount"]} */
async function mount(root, contestId) {
  const { hunt } = await api(`/contests/${contestId}/play/hunt/`, {});
  const view = await mountHunt(root, { hunt });
  /** @type {StandingMessage | undefined} */
  let shown;
  return {
    update(contest, standing) {
      if (contest.phase !== "results" || standing === shown) return;
      shown = standing;
      const table = () => standingTable(contest, standing.board, scoreFormat(contest.round));
      const chip = h("button", {
        class: "button rank-chip",
        onclick: () => view.drawer.toggle({ name: "ranks", title: gettext("Ranks"), render: table }),
      });
      if (contest.round) drawChip(chip, contest.round, standing);
      fill(view.slots.header, chip);
    },
    destroy: () => view.destroy(),
  };
}

/** @type {PlayerPart} */
export default {
  viewKey: (_contest, round, phase) => phase !== "countdown" && phase !== "finished" && `hunt ${round.id}`,
  mount,
  refusals: {
    // This page's clock has ended the countdown a moment before the server's.
    no_hunt: { isShown: false, retryMs: 200 },
    no_sensors: { isShown: true, retryMs: null },
  },
};
