// Today's best at this kiosk.
import { h, icon } from "../lib/dom.js";
import { percent, say } from "../lib/format.js";

/** @import {DayBoard} from "../protocol.js" */

/** Decides when the kiosk's day begins. */
export const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @param {DayBoard} board */
export function boardTable({ top, own, players }) {
  const title = h("h2", {}, icon("trophy"), " ", gettext("Today's best"));
  if (!players) return [title, h("p", { class: "empty" }, gettext("Nobody has played today. Be the first!"))];
  const shown = own && own.rank > top.length ? [...top.slice(0, -1), own] : top;
  const rows = shown.map(({ rank, name, score, own: isOwn }) =>
    h(
      "li",
      { class: isOwn && "own", value: rank },
      h("span", { class: `kiosk-rank rank-${rank}` }, rank),
      h("bdi", {}, name),
      h("strong", {}, percent(score)),
    ),
  );
  const count = say(ngettext("%(count)s player today", "%(count)s players today", players), { count: players });
  return [title, h("ol", { class: "plain kiosk-board" }, ...rows), h("p", { class: "muted small" }, count)];
}
