// The console's list of players: who is connected, who is stuck, and how they stand.
import { fill, h, icon } from "../../lib/dom.js";
import { number, say } from "../../lib/format.js";
import { playerCount, points, scoreFormat } from "../words.js";

/** @import {Contest} from "../contest.js" */
/**
 * @typedef {{id: number, entrant: number, name: string, team: string | null, status: "in" | "removed" | "banned", connected: boolean,
 *   rank: number | null, score: number | null, moves: number | null, activity: "goal" | "stuck" | "idle" | "dug" | null}} Seat
 */

const MOST_ROWS = 100;

/** @param {Seat} seat */
const needsHelp = (seat) => seat.activity === "stuck" || seat.activity === "idle";

/** @param {HTMLElement} element @param {(seat: Seat) => void} onOpen @returns {(contest: Contest, seats: Seat[]) => void} */
export function playerList(element, onOpen) {
  const [heading, summary, more] = [h("h2"), h("p", { class: "row" }), h("p", { class: "muted small" })];
  const search = h("input", { type: "search", "aria-label": gettext("Find a player"), placeholder: gettext("Find a player"), oninput: () => draw(true) });
  const choices = [gettext("Everybody"), gettext("Stuck or idle"), gettext("Offline")].map((label) => h("option", {}, label));
  const filter = h("select", { "aria-label": gettext("Show"), onchange: () => draw(true) }, ...choices);
  const tools = h("div", { class: "row" }, search, filter);
  const secret = h("p", { class: "notice small" }, icon("snow"), " ", gettext("Only you see these scores. The room sees the frozen board."));
  const body = h("tbody");
  const titles = [h("th", {}, gettext("Rank")), h("th", {}, gettext("Player")), h("th", {}, gettext("State")), h("th", { class: "number" }, gettext("Score"))];
  const table = h("table", { class: "seats" }, h("thead", {}, h("tr", {}, ...titles)), body);
  const empty = h("p", { class: "empty" }, icon("users"), gettext("Nobody has joined yet. Open the projector, so that the room sees the code."));
  /** @type {Map<number, {row: HTMLElement, shown: string, update: (seat: Seat, format: (score: number) => string) => void}>} */
  const rows = new Map();
  /** @type {[Contest, Seat[]] | undefined} */
  let latest;

  function draw(reorder = false) {
    if (!latest) return;
    const [contest, seats] = latest;
    const present = seats.filter((seat) => seat.status === "in");
    const [connected, stuck] = [present.filter((seat) => seat.connected).length, present.filter(needsHelp).length];
    fill(heading, playerCount(present.length));
    fill(
      summary,
      h("span", { class: "badge success" }, say(gettext("%(count)s connected"), { count: number(connected) })),
      stuck > 0 && h("span", { class: "badge warning" }, say(gettext("%(count)s stuck or idle"), { count: number(stuck) })),
    );
    empty.hidden = seats.length > 0;
    table.hidden = tools.hidden = summary.hidden = !seats.length;
    secret.hidden = !contest.round?.frozen;

    const words = search.value.trim().toLowerCase();
    const passes = [() => true, needsHelp, (/** @type {Seat} */ seat) => seat.status === "in" && !seat.connected][filter.selectedIndex];
    const matches = seats
      .filter((seat) => passes(seat) && `${seat.name} ${seat.team ?? ""}`.toLowerCase().includes(words))
      .sort((a, b) => Number(a.status !== "in") - Number(b.status !== "in") || (a.rank ?? 1e9) - (b.rank ?? 1e9) || b.entrant - a.entrant);
    const listed = matches.slice(0, MOST_ROWS).map((seat) => {
      const entry = rows.get(seat.id) ?? newRow();
      rows.set(seat.id, entry);
      const shown = JSON.stringify([seat, contest.phase]);
      if (entry.shown !== shown) entry.update(seat, contest.phase === "finished" ? points : scoreFormat(contest.round));
      entry.shown = shown;
      return entry.row;
    });
    // Rows hold still under the pointer or the focus, or a host would open the wrong player.
    const isInUse = body.matches(":has(:focus-visible)") || (body.matches(":hover") && matchMedia("(hover: hover)").matches);
    if (reorder || !isInUse) {
      if (listed.length !== body.children.length || listed.some((row, index) => body.children[index] !== row)) fill(body, ...listed);
    } else {
      body.append(...listed.filter((row) => !row.isConnected));
    }
    fill(more, matches.length > MOST_ROWS && say(gettext("%(count)s more. Search to find them."), { count: number(matches.length - MOST_ROWS) }));
  }

  function newRow() {
    /** @type {Seat} */
    let current;
    const [rank, state, score] = [h("td"), h("td"), h("td", { class: "number" })];
    const name = h("button", { class: "button quiet", onclick: () => onOpen(current) });
    /** @param {Seat} seat @param {(score: number) => string} format */
    const update = (seat, format) => {
      current = seat;
      fill(rank, seat.rank ?? "–");
      fill(name, h("bdi", {}, seat.name), seat.team && h("bdi", { class: "muted small" }, seat.team));
      fill(state, ...badges(seat));
      fill(score, seat.score === null ? "–" : format(seat.score));
    };
    return { row: h("tr", {}, rank, h("td", { class: "name" }, name), state, score), shown: "", update };
  }

  body.addEventListener("pointerleave", () => draw());
  return (contest, seats) => {
    if (!latest) fill(element, h("div", { class: "row between" }, heading, summary), secret, tools, empty, h("div", { class: "seats-frame" }, table), more);
    latest = [contest, seats];
    draw();
  };
}

/** @param {Seat} seat */
function badges({ status, connected, activity }) {
  /** @param {string} kind @param {string} text */
  const badge = (kind, text) => h("span", { class: `badge ${kind}` }, text);
  if (status !== "in") return [badge("error", status === "banned" ? gettext("banned") : gettext("removed"))];
  const activities = { goal: ["success", gettext("goal reached")], dug: ["success", gettext("has dug")], stuck: ["warning", gettext("stuck")], idle: ["warning", gettext("idle")] };
  return [connected ? badge("", gettext("connected")) : badge("error", gettext("offline")), activity && badge(activities[activity][0], activities[activity][1])];
}
