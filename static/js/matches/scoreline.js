// The top of the panel: the points, each turn's share of them, and the clock. And the list of contenders.
import { fill, h, icon, setText } from "../lib/dom.js";
import { number, say } from "../lib/format.js";
import { serverNow } from "../lib/socket.js";
import { playSound } from "../lib/sound.js";
import { contenderName, pointsText, ratingText, total, turnLabel } from "./words.js";

/** @import {ContenderLine, MatchMessage} from "../protocol.js" */

const URGENT_SECONDS = 5;

/** @param {{deadline: number | null}} match */
export const secondsLeft = ({ deadline }) => (deadline === null ? null : Math.max(0, (deadline - serverNow()) / 1000));

export class Scoreline {
  #points = h("strong", { class: "score" });
  #caption = h("span", { class: "caption" });
  #turns = h("ol", { class: "turn-pips plain", "aria-label": gettext("Points in each turn") });
  #clock = h("span", { class: "turn-clock", role: "timer" });
  #fuse = h("div", { class: "fuse-left" });
  element = h(
    "div",
    { class: "scoreline" },
    h("p", {}, this.#points, this.#caption),
    this.#turns,
    this.#clock,
    h("div", { class: "fuse" }, this.#fuse),
  );

  /** @param {MatchMessage} match */
  show({ you, turn, phase, kind, count }) {
    setText(this.#points, number(total(you.points)));
    const rank = say(gettext("Rank %(rank)s of %(count)s"), { rank: number(you.place), count: number(count) });
    setText(this.#caption, kind === "room" && you.points.length ? rank : gettext("points"));
    const pips = Array.from({ length: turn?.of ?? you.points.length }, (_, index) => {
      const points = you.points[index];
      const isNow = turn && phase !== "finished" && index === turn.number - 1;
      const look = points === undefined ? "" : points === 100 ? "best" : points >= 40 ? "good" : "poor";
      return h("li", { class: look, "aria-current": isNow && "step", title: isNow && turnLabel(turn) }, points ?? "·");
    });
    fill(this.#turns, ...pips);
  }

  /** @param {MatchMessage} match */
  tick(match) {
    const left = secondsLeft(match);
    const isPicking = left !== null && match.phase === "picking";
    const isUrgent = isPicking && left <= URGENT_SECONDS && !match.you.pick;
    const text = isPicking ? String(Math.ceil(left)) : "";
    if (isUrgent && left > 0 && text !== this.#clock.textContent) playSound("tick");
    setText(this.#clock, text);
    this.#clock.classList.toggle("urgent", isUrgent);
    this.#fuse.style.width = `${Math.min(100, (100 * (left ?? 0)) / match.seconds)}%`;
    this.#fuse.classList.toggle("calm", !isPicking);
  }
}

/** Best first. @param {MatchMessage} match */
export function contenderList({ contenders, you, phase }) {
  const badge = (/** @type {string} */ text) => h("span", { class: "badge" }, text);
  /** @param {ContenderLine} line */
  const state = (line) => {
    if (line.left) return badge(gettext("left"));
    if (phase === "reveal") return h("span", { class: "gained" }, `+${line.points.at(-1)}`);
    if (phase !== "picking" || !line.acted) return null;
    return h("span", { class: "has-picked", role: "img", "aria-label": gettext("has picked") }, icon("check"));
  };
  return [...contenders]
    .sort((a, b) => a.place - b.place)
    .map((line) =>
      h(
        "li",
        { class: line.id === you.id && "own" },
        h("span", { class: `rank rank-${line.points.length ? line.place : 0}` }, line.points.length ? line.place : "–"),
        h(
          "span",
          { class: "who" },
          h(
            "span",
            {},
            h("bdi", {}, line.id === you.id ? gettext("You") : contenderName(line)),
            line.bot && badge(gettext("bot")),
          ),
          h("small", {}, [line.rating && ratingText(line.rating), line.bot].filter(Boolean).join(" · ")),
        ),
        state(line),
        h("strong", { title: pointsText(total(line.points)) }, number(total(line.points))),
      ),
    );
}
