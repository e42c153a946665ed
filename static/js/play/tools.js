// The tools that every game has.
import { fill, h, icon } from "../lib/dom.js";
import { say } from "../lib/format.js";
import { switchScheme, switchTheme } from "../lib/preferences.js";
import { isMuted, switchSound } from "../lib/sound.js";
import { legend } from "../map/legend.js";
import { historyPage } from "./history.js";
import { sitesPage } from "./sites.js";

/** @import {Game} from "./game.js" */

/** @param {Game} game */
export function addStandardTools(game) {
  const { board } = game;
  /** @param {() => void} action */
  const editing = (action) => () => game.mayEdit() && action();
  const undo = game.addTool({
    icon: "undo",
    label: gettext("Undo"),
    order: 0,
    always: true,
    onClick: editing(() => board.undo()),
  });
  const redo = game.addTool({
    icon: "redo",
    label: gettext("Redo"),
    order: 1,
    always: true,
    onClick: editing(() => board.redo()),
  });
  const clear = game.addTool({
    icon: "trash",
    label: gettext("Clear"),
    order: 50,
    onClick: editing(() => board.replace([])),
  });
  game.on("sensors", () => {
    undo.disabled = !board.undos.length;
    redo.disabled = !board.redos.length;
    clear.disabled = !board.sensors.length;
  });
  game.addTool({ icon: "history", label: gettext("History"), order: 51, page: historyPage(game) });
  game.addTool({ icon: "list", label: gettext("Sites"), order: 70, page: sitesPage(game) });
  game.addTool({ icon: "map", label: gettext("Legend"), order: 71, page: legendPage(game) });
  game.slots.action.append(submitButton(game));
}

/** @param {Game} game @returns {import("./drawer.js").DrawerPage} */
function legendPage(game) {
  return {
    name: "legend",
    title: gettext("Legend"),
    render(signal) {
      const list = h("div", {}, legend(game.map));
      document.addEventListener("palettechange", () => fill(list, legend(game.map)), { signal });
      const contrast = h(
        "button",
        { class: "button", onclick: switchScheme },
        icon("contrast"),
        gettext("Colour or contrast"),
      );
      const theme = h("button", { class: "button", onclick: switchTheme }, icon("moon"), gettext("Light or dark"));
      const keys = gettext(
        "Keyboard: on the map, the arrow keys choose a site, Enter places or removes a sensor, and + and − zoom.",
      );
      return h(
        "div",
        { class: "stack" },
        list,
        h("div", { class: "row" }, contrast, theme),
        h("p", { class: "muted small" }, keys),
      );
    },
  };
}

/** Shown only where evaluations are limited. @param {Game} game */
function submitButton(game) {
  const { board } = game;
  const button = h("button", {
    class: "button gold submit",
    hidden: true,
    onclick: () => game.mayEdit() && board.submit(),
  });
  game.on("sensors", (state) => {
    const left = state.evaluations_left;
    button.hidden = left === null;
    if (left === null) return;
    const isScored = [...board.sensors].sort().join() === [...state.scored_sensors].sort().join();
    button.disabled = left === 0 || isScored || board.pending.some((move) => move.type === "submit");
    button.textContent = left ? say(gettext("Submit (%(left)s left)"), { left }) : gettext("No evaluations left");
    game.root.classList.toggle("unscored", !isScored);
  });
  return button;
}

export function soundSwitch() {
  const button = h("button", { class: "button square" });
  const draw = () => {
    button.title = isMuted() ? gettext("Switch sound on") : gettext("Switch sound off");
    button.setAttribute("aria-label", button.title);
    fill(button, icon(isMuted() ? "mute" : "sound"));
  };
  button.addEventListener("click", () => {
    switchSound();
    draw();
  });
  draw();
  return button;
}
