// A player's whole contest on one page: a curtain with the lobby or results, and the map behind it.
import { fill, find, h, icon, pageData } from "../../lib/dom.js";
import { LiveSocket } from "../../lib/socket.js";
import { playSound } from "../../lib/sound.js";
import { keepTicking, phaseNow, secondsToStart, showProgress } from "../contest.js";
import { mountFinale, mountRound } from "./field.js";
import * as screens from "./screens.js";

/** @import {Phase} from "../contest.js" */
/** @import {OwnContest, Standing} from "./standing.js" */

const RETRY_MS = 2000;

const { id } = pageData("setup");
const [main, fieldRoot, curtain, banner] = ["#contest", "#field", "#curtain", "#announcement"].map((selector) => find(selector));
const content = find(".curtain-content");
const parts = screens.lastingParts(id);

/** @type {OwnContest | undefined} */
let contest;
/** @type {Standing | undefined} */
let standing;
/** @type {{key: string, field?: import("./field.js").Field, problem?: string}} */
let mounted = { key: "" };
let drawn = "";
let news = 0;
let announcedAt = 0;

new LiveSocket(`/ws/contests/${id}/`, {
  contest(message) {
    if (message.phase === "finished" && contest?.phase !== "finished") parts.loadLinks();
    contest = message;
    showAnnouncement(message);
    // The standing that belongs to it comes right behind.
    setTimeout(receive, 30);
  },
  standing(message) {
    standing = message;
    receive();
  },
  refused(error) {
    contest = undefined;
    mount("", undefined);
    fill(banner);
    const wayOn = error?.code === "removed" ? ["/join/", gettext("Join again")] : ["/", gettext("Back to the levels")];
    drawCurtain("refused", screens.notice("lock", error?.message ?? "", h("a", { class: "button large", href: wayOn[0] }, wayOn[1])));
  },
});
keepTicking(update);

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

/** @param {OwnContest} contest @param {Phase} phase */
function arrangeField(contest, phase) {
  const { round, you } = contest;
  if (round?.hunt && phase !== "countdown" && phase !== "finished") {
    mount(`hunt ${round.id}`, () => mountFinale(fieldRoot, id));
  } else if (round && !round.hunt && you.run && ["countdown", "running", "paused", "over"].includes(phase)) {
    mount(`run ${you.run}`, () => mountRound(fieldRoot, contest, round));
  } else {
    mount("", undefined);
  }
}

/** @param {string} key @param {(() => Promise<import("./field.js").Field>) | undefined} make */
async function mount(key, make) {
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
    attempt.problem = code === "no_hunt" ? undefined : message;
    if (code !== "no_sensors") setTimeout(() => (attempt.key = "failed"), code === "no_hunt" ? RETRY_MS / 10 : RETRY_MS);
  }
}

/** Nothing, when the map is to be seen. @param {OwnContest} contest @param {Standing} standing @param {Phase} phase */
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
  return screens.notice("drop", round.title, h("p", { class: "waiting-line" }, mounted.problem ?? gettext("Filling the pipes…")));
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
  const start = /** @type {HTMLElement | null} */ (children ? content.querySelector("h1") : fieldRoot.querySelector(".map"));
  if (start && children) start.tabIndex = -1;
  start?.focus({ preventScroll: true });
  curtain.scrollTop = 0;
  if (name === "running" && !children) playSound("best");
  if (name === "finished") playSound("fanfare");
}

/** @param {OwnContest} contest */
function showAnnouncement({ announcement }) {
  if ((announcement?.at ?? 0) === announcedAt) return;
  announcedAt = announcement?.at ?? 0;
  const close = h("button", { class: "button quiet square", "aria-label": gettext("Close"), onclick: () => fill(banner) }, icon("close"));
  fill(banner, announcement && h("div", { class: "announcement" }, icon("megaphone"), h("bdi", {}, announcement.text), close));
}
