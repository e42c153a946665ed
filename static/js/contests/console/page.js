// The host's console.
import { api } from "../../lib/api.js";
import { fill, find, h, icon, pageData } from "../../lib/dom.js";
import { say } from "../../lib/format.js";
import { LiveSocket } from "../../lib/socket.js";
import { toastError } from "../../lib/toast.js";
import { keepTicking, nextRound } from "../contest.js";
import { linkButtons, roundFacts } from "../words.js";
import { desk, redraw } from "./desk.js";
import { inspect } from "./inspector.js";
import { playerList } from "./players.js";

/** @import {Contest, Plan} from "../contest.js" */
/** @import {Seat} from "./players.js" */

const { id } = pageData("setup");
/** @param {Record<string, unknown>} order */
const post = (order) => api(`/contests/${id}/commands/`, order);
/** @type {import("./desk.js").Send} */
const send = (order) => post(order).then(() => true, (error) => (toastError(error), false));

/** @type {Contest | undefined} */
let contest;
/** @type {Seat[]} */
let seats = [];
/** @type {ReturnType<typeof inspect> | undefined} */
let updateInspector;
const drawDesk = desk(find("#desk"), send);
const drawPlayers = playerList(find("#players"), (seat) => contest && (updateInspector = inspect(id, contest, seat, post)));

new LiveSocket(`/ws/contests/${id}/console/`, {
  contest(message) {
    if (contest && contest.phase !== message.phase) loadLinks();
    contest = message;
    drawDesk(message);
    drawSettings(message);
    drawSeats();
  },
  console(message) {
    ({ seats } = message);
    drawSeats();
  },
  refused(error) {
    contest = undefined;
    fill(find("#content"), h("p", { class: "notice error", role: "alert" }, error?.message), h("p", {}, h("a", { class: "button", href: "/contests/" }, gettext("Contests"))));
  },
});
keepTicking(() => contest && drawDesk(contest));

const announcement = /** @type {HTMLInputElement} */ (find("#announcement"));
find("#announce").addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await send({ command: "announce", text: announcement.value })) announcement.value = "";
});
find("#take-down").addEventListener("click", () => send({ command: "announce", text: "" }));
find("#lock").addEventListener("click", () => send({ command: "lock", locked: !contest?.locked }));

function drawSeats() {
  if (!contest) return;
  drawPlayers(contest, seats);
  updateInspector?.(contest, seats);
}

/** @param {Contest} contest */
function drawSettings(contest) {
  for (const part of document.querySelectorAll("[data-while-open]")) part.toggleAttribute("hidden", contest.phase === "finished");
  find("#lock").setAttribute("aria-pressed", String(contest.locked));
  find("#announced").hidden = find("#take-down").hidden = !contest.announcement;
  fill(find("#announced"), contest.announcement?.text);
  find("#add-hunt").hidden = contest.rounds.at(-1)?.hunt ?? true;
  redraw(find("#rounds"), ...contest.rounds.map((round) => planned(contest, round)));
}

/** @param {Contest} contest @param {Plan} round */
function planned(contest, round) {
  /** @param {string} template */
  const named = (template) => {
    const label = say(template, { number: round.number });
    return { class: "button quiet square", "aria-label": label, title: label, "data-key": `${template} ${round.id}` };
  };
  const tools = !round.started && contest.phase !== "finished" && [
    round !== nextRound(contest) && !round.hunt && h("button", { ...named(gettext("Play round %(number)s sooner")), onclick: () => send({ command: "move_round_up", round: round.id }) }, icon("back", "upward")),
    h("a", { ...named(gettext("Change round %(number)s")), href: `/contests/${id}/plan/${round.id}/` }, icon("edit")),
    h("button", { ...named(gettext("Remove round %(number)s")), onclick: () => confirm(gettext("Remove this round?")) && send({ command: "remove_round", round: round.id }) }, icon("trash")),
  ];
  const isOn = round.id === contest.round?.id && contest.phase !== "results" && contest.phase !== "finished";
  return h(
    "li",
    { "aria-current": isOn && "step" },
    h("span", { class: "plan-number" }, round.started && !isOn ? icon("check") : round.number),
    h("div", { class: "stack tight" }, h("strong", {}, round.title, " ", round.warm_up && h("span", { class: "badge warning" }, gettext("not in the total"))), roundFacts(round)),
    h("div", { class: "plan-tools" }, ...(tools || [])),
  );
}

async function loadLinks() {
  const { links } = await api(`/contests/${id}/links/`).catch(() => ({ links: null }));
  if (!links || !contest) return;
  find("#links").hidden = !links.length;
  fill(find("#links"), ...linkButtons(links));
}
