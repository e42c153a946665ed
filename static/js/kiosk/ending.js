// After the game: the name, and then the board with the code for taking the progress home.
import { api } from "../lib/api.js";
import { fill, h, icon, stars } from "../lib/dom.js";
import { percent, say } from "../lib/format.js";
import { boardTable, zone } from "./board.js";
import { keyboardFor } from "./keyboard.js";

/** @import {VisitFinished, VisitSigned} from "../protocol.js" */

const MAX_NAME_LENGTH = 24;

/** @param {HTMLElement} root @param {string} headline @param {import("../lib/dom.js").Child[]} content */
export function showScene(root, headline, ...content) {
  const heading = h("h1", { tabindex: -1 }, headline);
  fill(root, h("div", { class: "kiosk-scene" }, heading, ...content));
  heading.focus({ preventScroll: true });
}

/** @param {string} kind @param {string} symbol @param {string} label @param {() => unknown} onclick */
export const bigButton = (kind, symbol, label, onclick) =>
  h("button", { class: `button large ${kind}`, onclick }, icon(symbol), label);

/** @param {Node[]} buttons */
export const actions = (...buttons) => h("div", { class: "kiosk-actions" }, ...buttons);

/**
 * @param {HTMLElement} root
 * @param {VisitFinished} outcome
 * @param {string} madeUp stands in for an empty name
 * @param {() => void} onLeave
 * @returns {Promise<VisitSigned>}
 */
export function askForName(root, outcome, madeUp, onLeave) {
  return new Promise((resolve) => {
    const problem = h("p", { class: "kiosk-problem", role: "alert" });
    // No form, no `name` and no autocomplete, so that the browser remembers nothing for the next visitor.
    const input = h("input", {
      class: "kiosk-name",
      maxlength: MAX_NAME_LENGTH,
      placeholder: madeUp,
      inputmode: "none",
      autocomplete: "off",
      spellcheck: "false",
    });
    async function send() {
      try {
        resolve(await api("/kiosk/sign/", { name: input.value.trim() || madeUp, zone }));
      } catch (error) {
        fill(problem, /** @type {Error} */ (error).message);
      }
    }
    input.addEventListener("input", () => fill(problem));
    input.addEventListener("keydown", ({ key }) => key === "Enter" && send());
    showScene(
      root,
      say(gettext("Your sensors would find %(score)s of all leaks"), { score: percent(outcome.best) }),
      h("p", { class: "kiosk-result" }, stars(outcome.stars)),
      Number(outcome.score) < Number(outcome.best) &&
        h(
          "p",
          {},
          say(gettext("Less the price of your hints, %(score)s goes on the board."), { score: percent(outcome.score) }),
        ),
      h(
        "div",
        { class: "stack tight" },
        h("label", { class: "stack tight" }, gettext("A nickname for today's board"), input),
        problem,
      ),
      keyboardFor(input),
      actions(
        bigButton("", "close", gettext("No, thank you"), onLeave),
        bigButton("gold", "check", gettext("Put me on the board"), send),
      ),
    );
  });
}

/**
 * @param {HTMLElement} root
 * @param {VisitSigned} signed
 * @param {{onHunt: () => unknown, onLeave: () => void}} handlers
 */
export function showFarewell(root, { board, link, qr }, { onHunt, onLeave }) {
  const rank = board.own?.rank;
  const home = h(
    "section",
    { class: "card stack centred kiosk-home" },
    h("h2", {}, gettext("Take it home")),
    h("img", { src: qr, alt: gettext("QR code"), "data-link": link }),
    h(
      "p",
      { class: "muted" },
      gettext("Scan this to play on with your sensors, on your own phone. It works once, within a day."),
    ),
  );
  showScene(
    root,
    rank === 1 ? gettext("You are today's best!") : say(gettext("You are number %(rank)s today"), { rank }),
    h(
      "div",
      { class: "kiosk-farewell" },
      h("section", { class: "card stack tight" }, ...boardTable(board)),
      qr && home,
    ),
    actions(
      bigButton("primary", "shovel", gettext("Hunt a leak with your sensors"), onHunt),
      bigButton("gold", "check", gettext("Finish"), onLeave),
    ),
  );
}
