// A live hall of fame, for a level or overall.
import { fill, h, icon, stars } from "../lib/dom.js";
import { number, percent, say } from "../lib/format.js";
import { LiveSocket } from "../lib/socket.js";

/** @import {HallMessage, HallRow} from "../protocol.js" */

const TOLERANCE = 1e-6;

/**
 * @param {{slug: string | null, optimiser: number | null, query?: string}} level no slug gives the overall table
 * @param {AbortSignal} [signal]
 */
export function liveHall({ slug, optimiser, query = "" }, signal) {
  const element = h("div", { class: "stack tight" }, h("p", { class: "muted" }, gettext("Loading…")));
  const address = /** @type {`/ws/hall/`} */ (`/ws/hall/${slug ? `${slug}/` : ""}${query}`);
  const socket = new LiveSocket(address, {
    hall: (message) => fill(element, ...table(message, optimiser)),
    refused: (error) => fill(element, h("p", { class: "notice error" }, error?.message)),
  });
  signal?.addEventListener("abort", () => socket.close());
  return element;
}

/** @param {HallMessage} hall @param {number | null} optimiser */
function table({ top, own, players }, optimiser) {
  const rows = own && own.rank > top.length ? [...top, own] : top;
  const lines = rows.map(line);
  if (optimiser !== null) {
    const cell = (/** @type {string} */ text) => h("td", { class: "number" }, text);
    const lead = (own?.score ?? -1) - optimiser;
    const verdict = lead > TOLERANCE ? gettext("beaten") : lead < -TOLERANCE ? gettext("to beat") : gettext("matched");
    const bar = h(
      "tr",
      { class: "optimiser" },
      h("td", {}, icon("robot")),
      h("td", {}, gettext("Optimiser")),
      cell(verdict),
      cell(percent(optimiser)),
    );
    lines.splice(rows.filter((row) => (row.score ?? 0) > optimiser - TOLERANCE).length, 0, bar);
  }
  const headings = optimiser === null ? [gettext("Stars"), gettext("Points")] : [gettext("Sensors"), gettext("Score")];
  const head = h(
    "tr",
    {},
    h("th", {}, gettext("Rank")),
    h("th", {}, gettext("Player")),
    ...headings.map((text) => h("th", { class: "number" }, text)),
  );
  const count = say(ngettext("%(count)s player", "%(count)s players", players), { count: number(players) });
  return [
    lines.length > 0 && h("table", { class: "hall" }, h("thead", {}, head), h("tbody", {}, ...lines)),
    players
      ? h("p", { class: "muted small" }, count)
      : h("p", { class: "empty" }, gettext("Nobody is here yet. The first place is yours to take.")),
  ];
}

/** @param {HallRow} row */
function line(row) {
  const badge = (/** @type {string} */ text) => h("span", { class: "badge" }, text);
  const isOverall = row.points !== undefined;
  return h(
    "tr",
    { class: row.own && "own" },
    h("td", {}, h("span", { class: `rank rank-${row.rank}` }, row.rank)),
    h(
      "td",
      { class: "name" },
      h("bdi", {}, row.name),
      row.own && badge(gettext("you")),
      row.bot && badge(gettext("bot")),
      row.aided && badge(gettext("with hints")),
      !isOverall && stars(row.stars),
    ),
    h("td", { class: "number" }, isOverall ? row.stars : row.sensors),
    h("td", { class: "number" }, h("strong", {}, isOverall ? number(row.points ?? 0, 1) : percent(row.score))),
  );
}
