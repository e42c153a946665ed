// A player's view of a board: the podium, their neighbours, and the ghosts among them.
import { h, icon } from "../../lib/dom.js";
import { withGhosts } from "../contest.js";
import { nameOf } from "../words.js";

/** @import {Contest, Ghost, Line} from "../contest.js" */
/**
 * @typedef {{rank: number | null, of: number, lines: Line[]}} Around
 * @typedef {{round: number | null, players: number, score: number | null, board: Around, totals: Around, ghosts: Ghost[]}} Standing
 * @typedef {{entrant: number, name: string, team: {name: string, members: string[]} | null, run: number | null}} You
 * @typedef {Contest & {you: You}} OwnContest
 */

/** @param {OwnContest} contest @param {Around} board @param {(score: number) => string} format @param {Ghost[]} [ghosts] */
export function standingTable(contest, board, format, ghosts = []) {
  if (!board.lines.length && !ghosts.length) return h("p", { class: "empty" }, gettext("Nobody has a result yet."));
  const badge = (/** @type {string} */ text) => h("span", { class: "badge" }, text);
  const score = (/** @type {number} */ value) => h("td", { class: "number" }, h("strong", {}, format(value)));
  let lastRank = 0;
  const rows = withGhosts(board.lines, ghosts).map((row) => {
    if ("method" in row) {
      return h("tr", { class: "optimiser" }, h("td", {}, icon("robot")), h("td", { class: "name" }, h("span", {}, contest.rivals[row.method]), badge(gettext("ghost"))), score(row.score));
    }
    const isOwn = row.id === contest.you.entrant;
    const followsGap = row.rank > lastRank + 1;
    lastRank = row.rank;
    return h(
      "tr",
      { class: `${isOwn ? "own" : ""} ${followsGap ? "after-gap" : ""}` },
      h("td", {}, h("span", { class: `rank rank-${row.rank}` }, row.rank)),
      h("td", { class: "name" }, h("bdi", {}, nameOf(row)), isOwn && badge(gettext("you")), row.bot && badge(gettext("bot"))),
      score(row.score),
    );
  });
  const head = h("tr", {}, h("th", {}, gettext("Rank")), h("th", {}, contest.team_size > 1 ? gettext("Team") : gettext("Player")), h("th", { class: "number" }, gettext("Score")));
  return h("table", { class: "hall standing" }, h("thead", {}, head), h("tbody", {}, ...rows));
}
