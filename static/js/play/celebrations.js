// Pop-ups and sounds for the milestones that the server pushes, and the score for screen readers.
import { percent, say } from "../lib/format.js";
import { playSound } from "../lib/sound.js";
import { toast } from "../lib/toast.js";
import { spokenChange } from "./speech.js";

/** @param {import("./game.js").Game} game */
export function celebrate(game) {
  const { board, geometry } = game;
  game.on("state", (state) => {
    if (!board.previous) return;
    game.announce(spokenChange(geometry, board.previous, state));
    const reached = (/** @type {typeof state.milestones[number]} */ name) => state.milestones.includes(name);
    const cheers = [
      reached("goal") && { text: gettext("Goal reached!"), icon: "flag" },
      reached("two_stars") && !reached("three_stars") && { text: gettext("Two stars!"), icon: "star" },
      reached("three_stars") && { text: gettext("Three stars!"), icon: "star" },
      reached("record") && { text: gettext("A new record!"), icon: "trophy" },
    ].filter((cheer) => cheer !== false);
    if (cheers.length) {
      toast(cheers.map(({ text }) => text).join(" "), {
        kind: "celebration",
        icon: cheers[0].icon,
        key: "cheer",
        seconds: 4,
      });
      playSound("fanfare");
    } else if (reached("personal_best") && board.previous.best && isComplete(board.previous.best.sensors)) {
      toast(say(gettext("New personal best: %(score)s"), { score: percent(state.score) }), {
        icon: "trophy",
        key: "best",
      });
      playSound("best");
    }
  });

  /**
   * While the first sensors go down, each one is a best, and cheering them all would be noise.
   * @param {string[]} sensors
   */
  function isComplete(sensors) {
    return sensors.length >= Math.min(geometry.level.max_sensors, board.sensors.length);
  }
}
