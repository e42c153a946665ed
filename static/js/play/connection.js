// Ties a Board to its run's socket. Unanswered moves survive a lost connection and a reload.
import { recall, remember } from "../lib/preferences.js";
import { LiveSocket } from "../lib/socket.js";
import { playSound } from "../lib/sound.js";
import { toast } from "../lib/toast.js";
import { Board } from "./board.js";

/** @param {number} runId @param {(message: string) => void} onRefused */
export function connectBoard(runId, onRefused) {
  const key = `pending-moves-${runId}`;
  const board = new Board((move) => socket.send(move), JSON.parse(recall(key, "sessionStorage") ?? "[]"));
  const socket = new LiveSocket(`/ws/runs/${runId}/`, {
    open: () => board.pending.forEach((move) => socket.send(move)),
    state: (state) => board.receive(state),
    error(error) {
      board.reject(error);
      toast(error.message, { kind: "error", key: "refusal" });
      playSound("error");
    },
    refused: (error) => onRefused(error?.message ?? ""),
  });
  board.addEventListener("sensors", () =>
    remember(key, board.pending.length ? JSON.stringify(board.pending) : null, "sessionStorage"),
  );
  return { board, socket };
}
