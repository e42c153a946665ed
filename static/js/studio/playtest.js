// The game as players will see it, with the way back to the editor.
import { fill, find, h, icon, pageData } from "../lib/dom.js";
import { mountGame } from "../play/game.js";

const setup = pageData("setup");
const root = find("#game");
const back = `${setup.editor}#build`;

try {
  const game = await mountGame(root, { ...setup, arena: "playtest", back });
  game.slots.header.append(h("span", { class: "badge warning" }, gettext("Play-test")));
  game.slots.action.append(
    h("a", { class: "button gold", href: `${setup.editor}#publish` }, icon("flag"), gettext("Go on to publish")),
  );
} catch (error) {
  const leave = h("a", { class: "button primary", href: back }, gettext("Back"));
  fill(
    root,
    h("div", { class: "game-waiting" }, h("p", { class: "notice error" }, /** @type {Error} */ (error).message), leave),
  );
  throw error;
}
