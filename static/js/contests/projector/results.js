// The scenes with a board alone: a frozen round's reveal, and the totals.
import { h } from "../../lib/dom.js";
import { playSound } from "../../lib/sound.js";
import { showProgress } from "../contest.js";
import { points, scoreFormat } from "../words.js";
import { WallBoard } from "./board.js";

/** @import {ProjectorScene} from "../formats/format.js" */

/** The final board, uncovered from the bottom up. @returns {ProjectorScene} */
export function reveal() {
  const board = new WallBoard();
  let covered = Infinity;
  return {
    element: h("div", { class: "lone-board" }, board.element),
    update({ contest, board: lines }) {
      const still = lines.length - Math.floor(showProgress(contest) * lines.length);
      if (still < covered && covered <= lines.length) playSound(still ? "tick" : "fanfare");
      covered = still;
      board.show(lines, { format: scoreFormat(contest.round), full: contest.round?.best_known ?? 100, covered });
    },
  };
}

/** @returns {ProjectorScene} */
export function totals() {
  const board = new WallBoard();
  const note = h("p", { class: "footnote" }, gettext("A round gives 100 points for matching the best known score."));
  return {
    element: h("div", { class: "lone-board" }, board.element, note),
    update: (view) => board.show(view.totals, { format: points, full: view.totals[0]?.score || 100 }),
  };
}
