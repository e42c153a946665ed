// The map that a player has in a round or a hunt, with their rank beside it and the round's pop-ups.
import { mountHunt } from "../../hunt/hunt.js";
import { api } from "../../lib/api.js";
import { fill, h, icon } from "../../lib/dom.js";
import { say } from "../../lib/format.js";
import { playSound } from "../../lib/sound.js";
import { toast } from "../../lib/toast.js";
import { mountGame } from "../../play/game.js";
import { LAST_MINUTE, phaseNow, secondsLeft } from "../contest.js";
import { scoreFormat } from "../words.js";
import { standingTable } from "./standing.js";

/** @import {Round} from "../contest.js" */
/** @import {OwnContest, Standing} from "./standing.js" */
/** @typedef {{update: (contest: OwnContest, standing: Standing) => void, destroy: () => void}} Field */

/** @param {HTMLElement} root @param {OwnContest} first @param {Round} firstRound @returns {Promise<Field>} */
export async function mountRound(root, first, firstRound) {
  let round = firstRound;
  const setup = { run: Number(first.you.run), title: round.title, tutorial: round.tutorial && round.warm_up, secondsLeft: () => secondsLeft(round) };
  const game = await mountGame(root, { ...setup, arena: "contest" });
  const list = h("div", { class: "stack tight" });
  const page = { name: "ranks", title: gettext("Ranks"), render: () => list };
  const chip = h("button", { class: "button rank-chip", onclick: () => game.drawer.toggle(page) });
  game.addTool({ icon: "trophy", label: gettext("Ranks"), order: 30, always: true, page });
  game.slots.header.append(chip);
  if (game.isWide && !game.drawer.page && !setup.tutorial) game.drawer.open(page, { focus: false });

  /** @type {{contest: OwnContest, standing: Standing} | undefined} */
  let shown;
  let leftBefore = secondsLeft(round);
  return {
    update(contest, standing) {
      const before = round;
      round = contest.round ?? round;
      game.lockedBecause = phaseNow(contest) === "running" ? "" : gettext("The round is not running.");
      const left = secondsLeft(round);
      if (leftBefore > LAST_MINUTE && left <= LAST_MINUTE && left > 0) {
        toast(gettext("The last minute!"), { icon: "clock", key: "time", seconds: 4 });
        playSound("tick");
      }
      leftBefore = left;
      if (shown?.contest === contest && shown.standing === standing) return;
      if (round.length > before.length + 0.5) toast(gettext("The host has added time."), { icon: "clock", key: "time" });
      if (round.frozen && !before.frozen) toast(gettext("The board is frozen. Your moves still count!"), { icon: "snow", seconds: 5 });
      if (shown && !round.frozen) cheerLead(shown.standing, standing);
      shown = { contest, standing };
      drawChip(chip, round, standing);
      const frozen = round.frozen && h("p", { class: "notice small" }, icon("snow"), " ", gettext("Frozen: newer scores stay secret until the reveal."));
      fill(list, frozen, standingTable(contest, standing.board, scoreFormat(round), standing.ghosts));
    },
    destroy: () => game.destroy(),
  };
}

/** @param {HTMLElement} root @param {number} contestId @returns {Promise<Field>} */
export async function mountFinale(root, contestId) {
  const { hunt } = await api(`/contests/${contestId}/play/hunt/`, {});
  const view = await mountHunt(root, { hunt });
  /** @type {Standing | undefined} */
  let shown;
  return {
    update(contest, standing) {
      if (contest.phase !== "results" || standing === shown) return;
      shown = standing;
      const table = () => standingTable(contest, standing.board, scoreFormat(contest.round));
      const chip = h("button", { class: "button rank-chip", onclick: () => view.drawer.toggle({ name: "ranks", title: gettext("Ranks"), render: table }) });
      if (contest.round) drawChip(chip, contest.round, standing);
      fill(view.slots.header, chip);
    },
    destroy: () => view.destroy(),
  };
}

/** @param {HTMLElement} chip @param {Round} round @param {Standing} standing */
function drawChip(chip, round, { board }) {
  const text = board.rank ? say(gettext("Rank %(rank)s of %(count)s"), { rank: board.rank, count: board.of }) : gettext("No rank yet");
  chip.classList.toggle("gold", board.rank === 1 && !round.frozen);
  fill(chip, icon(round.frozen ? "snow" : "trophy"), text);
}

/** @param {Standing} before @param {Standing} now */
function cheerLead({ board: before }, { board }) {
  if (board.rank === 1 && before.rank !== 1 && board.of > 1) {
    toast(gettext("You take the lead!"), { kind: "celebration", icon: "trophy", key: "lead", seconds: 3 });
    playSound("best");
  }
}
