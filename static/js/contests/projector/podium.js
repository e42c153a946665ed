// The final results: third, second and first step up in turn.
import { fill, h, icon } from "../../lib/dom.js";
import { playSound } from "../../lib/sound.js";
import { showProgress } from "../contest.js";
import { nameOf, points } from "../words.js";

/** @import {ProjectorScene} from "../formats/format.js" */
/** @import {Line} from "../../protocol.js" */

const APPEARS_AT = [0.9, 0.5, 0.15]; // the share of the show that has passed when ranks 1, 2 and 3 appear
const CONFETTI = 60;

/** @returns {ProjectorScene} */
export function podium() {
  const [steps, others] = [h("ol", { class: "podium plain" }), h("ol", { class: "runners-up plain" })];
  const element = h("div", { class: "finale" }, steps, others);
  let [drawn, standing] = ["", 0];
  return {
    element,
    update({ contest, totals }) {
      if (JSON.stringify(totals) !== drawn) {
        drawn = JSON.stringify(totals);
        const step = (/** @type {Line} */ line) =>
          h(
            "li",
            { class: `place-${line.rank}` },
            h(
              "div",
              { class: "winner" },
              line.rank === 1 && icon("trophy"),
              h("bdi", {}, nameOf(line)),
              line.bot && h("span", { class: "badge" }, gettext("bot")),
            ),
            h(
              "div",
              { class: "plinth" },
              h("strong", {}, line.rank),
              h("span", { class: "winner" }, points(line.score)),
            ),
          );
        fill(
          steps,
          ...totals.slice(0, 3).map(step),
          !totals.length && h("li", { class: "centrepiece" }, gettext("Thank you for playing!")),
        );
        fill(
          others,
          ...totals
            .slice(3)
            .map((line) =>
              h("li", {}, h("strong", {}, line.rank), h("bdi", {}, nameOf(line)), h("span", {}, points(line.score))),
            ),
        );
      }
      const isUp = totals.slice(0, 3).map((_, index) => showProgress(contest) >= APPEARS_AT[index]);
      isUp.forEach((up, index) => steps.children[index].classList.toggle("up", up));
      const count = isUp.filter(Boolean).length;
      if (count > standing) playSound(isUp[0] ? "fanfare" : "best");
      if (count > standing && isUp[0]) element.append(confetti());
      standing = count;
    },
  };
}

function confetti() {
  const pieces = Array.from({ length: CONFETTI }, (_, index) => {
    const piece = h("i", { class: `series-${(index % 5) + 1}` });
    Object.assign(piece.style, {
      left: `${100 * Math.random()}%`,
      animationDelay: `${3 * Math.random()}s`,
      animationDuration: `${3 + 2 * Math.random()}s`,
    });
    return piece;
  });
  return h("div", { class: "confetti", "aria-hidden": "true" }, ...pieces);
}
