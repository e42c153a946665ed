// A hunt on the projector: how many have dug, and then the answer.
import { answerOverlay, targetsNamed } from "../../../hunt/marks.js";
import { h, icon, setText } from "../../../lib/dom.js";
import { number, say } from "../../../lib/format.js";
import { WallBoard } from "../../projector/board.js";
import { Gallery } from "../../projector/gallery.js";
import { scoreFormat } from "../../words.js";

/** @import {ProjectorPart, ProjectorScene} from "../format.js" */

const DIG_RADIUS = 14;

/** @param {string} base @returns {ProjectorScene} */
function hunting(base) {
  const [holder, dug] = [h("div", { class: "hunt-map" }), h("p", { class: "big-code" })];
  const gallery = new Gallery(holder, base, false, (gallery, geometry) =>
    gallery.add(geometry, icon("search"), h("span", {}, gettext("Where would you dig?"))).setPlain(true),
  );
  const story = h(
    "div",
    { class: "centrepiece" },
    h("div", { class: "drip" }, icon("drop")),
    h("h2", {}, gettext("Something is wrong out there!")),
    dug,
    h("p", {}, gettext("crews have dug")),
  );
  return {
    element: h("div", { class: "race" }, story, holder),
    update(view) {
      const text = say(gettext("%(done)s of %(count)s"), { done: number(view.dug), count: number(view.entrants) });
      setText(dug, text);
    },
    destroy: () => gallery.destroy(),
  };
}

/** @param {string} base @returns {ProjectorScene} */
function found(base) {
  const [holder, board] = [h("div", { class: "hunt-map" }), new WallBoard()];
  const gallery = new Gallery(holder, base, true, (gallery, geometry, debrief) => {
    const [room, answer] = [debrief.room, debrief.answer ?? []];
    const map = gallery.add(
      geometry,
      icon("drop"),
      h(
        "span",
        {},
        ngettext("There it was! The dots are your digs.", "There they were! The dots are your digs.", answer.length),
      ),
    );
    map.setPlain(true);
    // A ring wide enough for the back of the hall.
    map.addOverlay((painter) =>
      painter.dots(targetsNamed(geometry, answer), Math.min(...painter.view.size) / 12, {
        stroke: painter.palette.sensor,
        width: 8,
      }),
    );
    map.addOverlay(answerOverlay(geometry, answer, Object.keys(room.sites), DIG_RADIUS), { onTop: true });
  });
  return {
    element: h("div", { class: "race" }, h("div", { class: "race-board" }, board.element), holder),
    update: (view) => board.show(view.board, { format: scoreFormat(view.contest.round), full: 100 }),
    destroy: () => gallery.destroy(),
  };
}

/** @type {ProjectorPart} */
export default {
  scene: (_contest, phase, base) =>
    phase === "results" || phase === "finished"
      ? { name: "found", make: () => found(base) }
      : { name: "hunting", make: () => hunting(base) },
};
