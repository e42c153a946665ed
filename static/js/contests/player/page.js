// A player's whole contest on one page: a curtain with the lobby or results, and the map behind it.
import { fill, find, h, icon, pageData } from "../../lib/dom.js";
import { LiveSocket } from "../../lib/socket.js";
import { playSound } from "../../lib/sound.js";
import { toastError } from "../../lib/toast.js";
// The map's many modules come with the page, so that a round's start does not depend on loading them.
import "../../play/game.js";
import { keepTicking, nextRound, phaseNow, secondsToStart, showProgress } from "../contest.js";
import { FormatGate, formatOf } from "../formats/loading.js";
import * as screens from "./screens.js";

/** @import {PlayerPart, PlayerView} from "../formats/format.js" */
/** @import {OwnContestMessage, StandingMessage} from "../../protocol.js" */
/** @import {Phase} from "../contest.js" */

const OTHER_REFUSALS = { isShown: true, retryMs: 2000 };

/** @type {{id: number}} */
const { id } = pageData("setup");
const [main, fieldRoot, curtain, banner] = ["#contest", "#field", "#curtain", "#announcement"].map((selector) =>
  find(selector),
);
const content = find(".curtain-content");
const parts = screens.lastingParts(id);

/** @type {OwnContestMessage | undefined} */
let contest;
/** @type {StandingMessage | undefined} */
let standing;
/** @type {{key: string, field?: PlayerView, problem?: string}} */
let mounted = { key: "" };
let drawn = "";
let news = 0;
let announcedAt = 0;

const gate = new FormatGate("player", takeContest, toastError);
new LiveSocket(`/ws/contests/${id}/`, {
  contest: (message) => gate.pass(message, roundsShown(message), message.rounds),
  standing(message) {
    standing = message;
    receive();
  },
  refused(error) {
    gate.clear();
    contest = undefined;
    mount("");
    fill(banner);
    const wayOn = error?.code === "removed" ? ["/join/", gettext("Join again")] : ["/", gettext("Back to the levels")];
    drawCurtain(
      "refused",
      screens.notice("lock", error?.message ?? "", h("a", { class: "button large", href: wayOn[0] }, wayOn[1])),
    );
  },
});
keepTicking(update);

/** The lobby and the results also tell of the round to come. @param {OwnContestMessage} message */
function roundsShown(message) {
  const next = ["lobby", "results"].includes(message.phase) ? nextRound(message) : undefined;
  return [message.round, next].flatMap((round) => round ?? []);
}

/** @param {OwnContestMessage} message */
function takeContest(message) {
  if (message.phase === "finished" && contest?.phase !== "finished") parts.loadLinks();
  contest = message;
  showAnnouncement(message);
  // The standing that belongs to it comes right behind.
  setTimeout(receive, 30);
}

function receive() {
  news++;
  update();
}

function update() {
  if (!contest || !standing || standing.round !== (contest.round?.number ?? null)) return;
  const phase = phaseNow(contest);
  arrangeField(contest, phase);
  mounted.field?.update(contest, standing);
  const isInShow = showProgress(contest) < 1;
  const edition = phase === "countdown" && contest.round ? secondsToStart(contest.round) : news;
  const key = [phase, edition, isInShow, Boolean(mounted.field), mounted.problem].join();
  // Redrawing for each arrival would close a phone's keyboard.
  if (key === drawn || (phase === "lobby" && parts.teamForm.contains(document.activeElement))) return;
  drawn = key;
  drawCurtain(isInShow ? "show" : phase, isInShow ? screens.drumRoll() : screen(contest, standing, phase));
}

/** @param {OwnContestMessage} contest @param {Phase} phase */
function arrangeField(contest, phase) {
  const { round } = contest;
  if (!round) return mount("");
  const { player } = formatOf(round);
  const key = player.viewKey(contest, round, phase);
  return key ? mount(key, () => player.mount(fieldRoot, id, contest, round), player.refusals) : mount("");
}

/** @param {string} key @param {() => Promise<PlayerView>} [make] @param {PlayerPart["refusals"]} [refusals] */
async function mount(key, make, refusals = {}) {
  if (mounted.key === key) return;
  mounted.field?.destroy();
  /** @type {typeof mounted} */
  const attempt = (mounted = { key });
  try {
    const field = await make?.();
    if (mounted === attempt) attempt.field = field;
    else field?.destroy();
  } catch (error) {
    const { message, code } = /** @type {Error & {code?: string}} */ (error);
    const { isShown, retryMs } = refusals[code ?? ""] ?? OTHER_REFUSALS;
    attempt.problem = isShown ? message : undefined;
    if (retryMs !== null) setTimeout(() => (attempt.key = "failed"), retryMs);
  }
}

/**
 * Nothing, when the map is to be seen.
 * @param {OwnContestMessage} contest
 * @param {StandingMessage} standing
 * @param {Phase} phase
 */
function screen(contest, standing, phase) {
  const { round } = contest;
  if (phase === "finished") return screens.final(contest, standing, parts.links);
  if (!round) return screens.lobby(contest, standing, parts.teamForm);
  if (phase === "countdown") return screens.countdown(contest, round);
  if (phase === "paused") return screens.paused(round);
  if (phase === "over") return screens.counting();
  if (phase === "sealed") return screens.sealed(round, standing);
  if (mounted.field) return null;
  if (phase === "results") return screens.results(contest, round, standing);
  return screens.notice(
    "drop",
    round.title,
    h("p", { class: "waiting-line" }, mounted.problem ?? gettext("Filling the pipes…")),
  );
}

/** @param {string} name @param {import("../../lib/dom.js").Child[] | null} children */
function drawCurtain(name, children) {
  const isNew = main.dataset.screen !== name || curtain.hidden !== !children;
  const focused = content.contains(document.activeElement) && document.activeElement;
  main.dataset.screen = name;
  curtain.hidden = !children;
  fieldRoot.inert = Boolean(children);
  content.classList.toggle("arriving", isNew);
  fill(content, ...(children ?? []));
  if (!isNew) {
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    return;
  }
  // Moving the focus is what tells a screen reader that the page has become another.
  const start = /** @type {HTMLElement | null} */ (
    children ? content.querySelector("h1") : fieldRoot.querySelector(".map")
  );
  if (start && children) start.tabIndex = -1;
  start?.focus({ preventScroll: true });
  curtain.scrollTop = 0;
  if (name === "running" && !children) playSound("best");
  if (name === "finished") playSound("fanfare");
}

/** @param {OwnContestMessage} contest */
function showAnnouncement({ announcement }) {
  if ((announcement?.at ?? 0) === announcedAt) return;
  announcedAt = announcement?.at ?? 0;
  const close = h(
    "button",
    { class: "button quiet square", "aria-label": gettext("Close"), onclick: () => fill(banner) },
    icon("close"),
  );
  fill(
    banner,
    announcement && h("div", { class: "announcement" }, icon("megaphone"), h("bdi", {}, announcement.text), close),
  );
}
