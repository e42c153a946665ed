// The host's console.
import { api } from "../../lib/api.js";
import { fill, find, h, icon, pageData } from "../../lib/dom.js";
import { say } from "../../lib/format.js";
import { LiveSocket } from "../../lib/socket.js";
import { toastError } from "../../lib/toast.js";
import { keepTicking, nextRound } from "../contest.js";
import { FormatGate } from "../formats/loading.js";
import { linkButtons, roundFacts } from "../words.js";
import { desk, redraw } from "./desk.js";
import { inspect } from "./inspector.js";
import { playerList } from "./players.js";

/** @import {ContestMessage, PlannedRound, SeatLine} from "../../protocol.js" */

/** @type {{id: number}} */
const { id } = pageData("setup");
/** @param {Record<string, unknown>} order */
const post = (order) => api(`/contests/${id}/commands/`, order);
/** @type {import("./desk.js").Send} */
const send = (order) =>
  post(order).then(
    () => true,
    (error) => (toastError(error), false),
  );

/** @type {ContestMessage | undefined} */
let contest;
/** @type {SeatLine[]} */
let seats = [];
/** @type {ReturnType<typeof inspect> | undefined} */
let updateInspector;
const drawDesk = desk(find("#desk"), send);
const drawPlayers = playerList(
  find("#players"),
  (seat) => contest && (updateInspector = inspect(id, contest, seat, post)),
);

const gate = new FormatGate(undefined, takeContest, toastError);
new LiveSocket(`/ws/contests/${id}/console/`, {
  contest: (message) => gate.pass(message, message.rounds),
  console(message) {
    ({ seats } = message);
    for (const button of document.querySelectorAll("[data-format]")) {
      button.toggleAttribute("hidden", !message.next_formats.includes(button.getAttribute("data-format") ?? ""));
    }
    drawSeats();
  },
  refused(error) {
    gate.clear();
    contest = undefined;
    fill(
      find("#content"),
      h("p", { class: "notice error", role: "alert" }, error?.message),
      h("p", {}, h("a", { class: "button", href: "/contests/" }, gettext("Contests"))),
    );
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

/** @param {ContestMessage} message */
function takeContest(message) {
  if (contest && contest.phase !== message.phase) loadLinks();
  contest = message;
  drawDesk(message);
  drawSettings(message);
  drawSeats();
}

function drawSeats() {
  if (!contest) return;
  drawPlayers(contest, seats);
  updateInspector?.(contest, seats);
}

/** @param {ContestMessage} contest */
function drawSettings(contest) {
  for (const part of document.querySelectorAll("[data-while-open]"))
    part.toggleAttribute("hidden", contest.phase === "finished");
  find("#lock").setAttribute("aria-pressed", String(contest.locked));
  find("#announced").hidden = find("#take-down").hidden = !contest.announcement;
  fill(find("#announced"), contest.announcement?.text);
  redraw(find("#rounds"), ...contest.rounds.map((round) => planned(contest, round)));
}

/** @param {ContestMessage} contest @param {PlannedRound} round */
function planned(contest, round) {
  /** @param {string} template */
  const named = (template) => {
    const label = say(template, { number: round.number });
    return { class: "button quiet square", "aria-label": label, title: label, "data-key": `${template} ${round.id}` };
  };
  const tools = !round.started &&
    contest.phase !== "finished" && [
      round !== nextRound(contest) &&
        !round.finale &&
        h(
          "button",
          {
            ...named(gettext("Play round %(number)s sooner")),
            onclick: () => send({ command: "move_round_up", round: round.id }),
          },
          icon("back", "upward"),
        ),
      h("a", { ...named(gettext("Change round %(number)s")), href: `/contests/${id}/plan/${round.id}/` }, icon("edit")),
      h(
        "button",
        {
          ...named(gettext("Remove round %(number)s")),
          onclick: () => confirm(gettext("Remove this round?")) && send({ command: "remove_round", round: round.id }),
        },
        icon("trash"),
      ),
    ];
  const isOn = round.id === contest.round?.id && contest.phase !== "results" && contest.phase !== "finished";
  return h(
    "li",
    { "aria-current": isOn && "step" },
    h("span", { class: "plan-number" }, round.started && !isOn ? icon("check") : round.number),
    h(
      "div",
      { class: "stack tight" },
      h(
        "strong",
        {},
        round.title,
        " ",
        round.warm_up && h("span", { class: "badge warning" }, gettext("not in the total")),
      ),
      roundFacts(round),
    ),
    h("div", { class: "plan-tools" }, ...(tools || [])),
  );
}

async function loadLinks() {
  const { links } = await api(`/contests/${id}/links/`).catch(() => ({ links: null }));
  if (!links || !contest) return;
  find("#links").hidden = !links.length;
  fill(find("#links"), ...linkButtons(links));
}
