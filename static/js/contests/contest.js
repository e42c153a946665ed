// The `contest` message, and what follows from it and the server's clock. No DOM here.
import { serverNow } from "../lib/socket.js";

/** @import {ContestMessage, Ghost, Line, StartedRound} from "../protocol.js" */

/** @typedef {ContestMessage["phase"]} Phase */

export const LAST_MINUTE = 60;
const TICK_MS = 100;

/**
 * A round starts and ends on the dot, without waiting for the server to say so.
 * @param {ContestMessage} contest
 * @returns {Phase}
 */
export function phaseNow({ phase, round }) {
  if (!round || (phase !== "countdown" && phase !== "running")) return phase;
  const now = serverNow();
  if (now >= round.ends_at) return "over";
  return phase === "countdown" && now < round.starts_at ? "countdown" : "running";
}

/** @param {StartedRound} round */
export const secondsLeft = (round) =>
  Math.max(0, (round.ends_at - Math.max(round.starts_at, round.paused_at ?? serverNow())) / 1000);

/** @param {StartedRound} round */
export const secondsToStart = (round) => Math.max(1, Math.ceil((round.starts_at - serverNow()) / 1000));

/** How far the projector's reveal or podium has got, from 0 to 1. @param {ContestMessage} contest */
export function showProgress({ show }) {
  if (!show || show.until <= show.from) return 1;
  return Math.min(1, Math.max(0, (serverNow() - show.from) / (show.until - show.from)));
}

/** @param {ContestMessage} contest */
export const nextRound = (contest) => contest.rounds.find((round) => !round.started);

/** @param {ContestMessage} contest */
export const playedRounds = (contest) => contest.rounds.filter((round) => round.started);

/** Also runs the moment that a sleeping tab wakes. @param {() => void} tick */
export function keepTicking(tick) {
  setInterval(tick, TICK_MS);
  document.addEventListener("visibilitychange", tick);
}

/**
 * Ghosts take their place by score, behind players who are level with them.
 * @param {Line[]} lines
 * @param {Ghost[]} ghosts
 */
export function withGhosts(lines, ghosts) {
  /** @type {(Line | Ghost)[]} */
  const rows = [...lines];
  for (const ghost of ghosts) {
    const beaten = rows.findIndex((row) => row.score < ghost.score - 0.001);
    rows.splice(beaten < 0 ? rows.length : beaten, 0, ghost);
  }
  return rows;
}
