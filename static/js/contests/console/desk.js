// The top of the console: where the contest stands, and the buttons that take it on.
import { fill, h, icon, setText } from "../../lib/dom.js";
import { duration, say } from "../../lib/format.js";
import { nextRound, phaseNow, playedRounds, secondsLeft, secondsToStart } from "../contest.js";
import { formatOf } from "../formats/loading.js";
import { roundLabel } from "../words.js";

/** @import {Phase} from "../contest.js" */
/** @import {ContestMessage} from "../../protocol.js" */
/** @typedef {(order: Record<string, unknown>) => Promise<boolean>} Send It resolves to whether the server agreed. */

/**
 * Redraw without taking the keyboard's focus from a button that is still there.
 * @param {HTMLElement} element
 * @param {import("../../lib/dom.js").Child[]} children
 */
export function redraw(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  fill(element, ...children);
  const again = [...element.querySelectorAll("[data-key]")].find((other) => other.getAttribute("data-key") === key);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}

/**
 * @param {HTMLElement} element
 * @param {Send} send
 * @returns {(contest: ContestMessage) => void} call it on every tick
 */
export function desk(element, send) {
  const [kicker, status, clock] = [
    h("p", { class: "kicker" }),
    h("h2", { "aria-live": "polite" }),
    h("p", { class: "desk-clock", role: "timer" }),
  ];
  const [buttons, scenes] = [h("div", { class: "row desk-buttons" }), h("div", { class: "row desk-scenes" })];
  /** @type {ContestMessage | undefined} */
  let drawn;
  return (contest) => {
    if (!drawn) fill(element, h("div", {}, kicker, status), clock, buttons, scenes);
    const [phase, { round }] = [phaseNow(contest), contest];
    const ticks = round && ["countdown", "running", "paused"].includes(phase);
    const time = !ticks
      ? ""
      : phase === "countdown"
        ? String(secondsToStart(round))
        : duration(Math.ceil(secondsLeft(round)));
    setText(clock, time);
    if (contest === drawn && phase === element.dataset.phase) return;
    [drawn, element.dataset.phase] = [contest, phase];
    fill(
      kicker,
      round && phase !== "finished"
        ? `${roundLabel(contest, round)} · ${round.title}`
        : phase === "lobby" && gettext("Lobby"),
    );
    const text = statusText(contest, phase);
    setText(status, text);
    redraw(buttons, ...controls(contest, phase, send));
    redraw(scenes, ...(round && (phase === "results" || phase === "finished") ? sceneButtons(contest, send) : []));
  };
}

/** @param {ContestMessage} contest @param {Phase} phase */
function statusText(contest, phase) {
  return {
    lobby: contest.rounds.length ? gettext("Start when everybody is in") : gettext("Add a round to begin"),
    countdown: gettext("Get ready"),
    running: contest.round?.frozen ? gettext("Running, with the board frozen") : gettext("Running"),
    paused: gettext("Paused"),
    over: gettext("Counting the results…"),
    sealed: gettext("Time is up, and the room is waiting"),
    results: gettext("The results are out"),
    finished: gettext("Finished: the results are final"),
  }[phase];
}

/** @param {ContestMessage} contest @param {Phase} phase @param {Send} send */
function controls(contest, phase, send) {
  /**
   * @param {string} symbol
   * @param {string} label
   * @param {Record<string, unknown>} order
   * @param {{main?: boolean, question?: string}} [options]
   */
  const button = (symbol, label, order, { main = false, question } = {}) => {
    // Buttons change under the pointer, so the second click of a double click must not count.
    const onclick = (/** @type {MouseEvent} */ event) =>
      (event.detail < 2 || order.command === "add_time") && (!question || confirm(question)) && send(order);
    return h(
      "button",
      { class: main ? "button gold large" : "button", "data-key": main ? "main" : label, onclick },
      icon(symbol),
      label,
    );
  };
  const next = nextRound(contest);
  const start =
    next &&
    button(
      "play",
      say(gettext("Start round %(number)s: %(title)s"), { number: next.number, title: next.title }),
      { command: "start", number: next.number },
      { main: true },
    );
  const whileOn = [
    button("plus", gettext("1 minute"), { command: "add_time", seconds: 60 }),
    button("plus", gettext("5 minutes"), { command: "add_time", seconds: 300 }),
    button(
      "stop",
      gettext("End the round"),
      { command: "end" },
      { question: gettext("End the round now, for everybody?") },
    ),
  ];
  const finish = next
    ? button(
        "trophy",
        gettext("Finish early"),
        { command: "finish" },
        { question: gettext("Finish the contest without its remaining rounds?") },
      )
    : button("trophy", gettext("Finish and show the podium"), { command: "finish" }, { main: true });
  return {
    lobby: [start],
    countdown: whileOn,
    running: [button("pause", gettext("Pause"), { command: "pause" }, { main: true }), ...whileOn],
    paused: [button("play", gettext("Resume"), { command: "resume" }, { main: true }), ...whileOn],
    over: [],
    sealed: [button("eye", gettext("Reveal the results"), { command: "reveal" }, { main: true })],
    results: [start, finish],
    finished: [],
  }[phase];
}

/** @param {ContestMessage} contest @param {Send} send */
function sceneButtons(contest, send) {
  const played = playedRounds(contest);
  const debriefed = contest.scene_round ?? contest.round?.number;
  /** @param {string} label @param {string} scene @param {number} [number] */
  const button = (label, scene, number) => {
    const isOn = contest.scene === scene && (!number || number === debriefed);
    return h(
      "button",
      {
        class: "button",
        "data-key": label,
        "aria-pressed": String(isOn),
        onclick: () => send({ command: "show", scene, number }),
      },
      label,
    );
  };
  return [
    h("span", { class: "kicker" }, gettext("On the projector")),
    contest.phase === "finished" && button(gettext("Podium"), "podium"),
    button(gettext("Last round"), "board"),
    button(gettext("Total"), "totals"),
    ...played
      .filter((round) => formatOf(round).hasDebrief)
      .map(({ number }) =>
        button(
          played.length > 1 ? say(gettext("Debrief %(number)s"), { number }) : gettext("Debrief"),
          "debrief",
          number,
        ),
      ),
  ];
}
