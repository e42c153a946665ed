// The scenes with maps: the debrief, and the leak hunt with its answer.
import { answerOverlay, targetsNamed } from "../../hunt/marks.js";
import { api } from "../../lib/api.js";
import { fill, h, icon, setText } from "../../lib/dom.js";
import { number, percent, say } from "../../lib/format.js";
import { distance } from "../../map/geometry.js";
import { loadGeometry, NetworkMap } from "../../map/map.js";
import { nameOf, scoreFormat } from "../words.js";
import { WallBoard } from "./board.js";

/** @import {Geometry} from "../../map/geometry.js" */
/** @import {Child} from "../../lib/dom.js" */
/** @import {Scene} from "./page.js" */
/** @typedef {{entrants: number, sites: Record<string, number>}} Crowd How many entrants chose each site. */

const RETRY_MS = 3000;
const DIG_RADIUS = 14;
const LABELLED_SITES = 5;

/** Fills a holder with maps once a round's data has come, and tries again until it has. */
class Gallery {
  /** @type {NetworkMap[]} */
  #maps = [];
  #isGone = false;

  /** @param {HTMLElement} holder @param {string} base @param {boolean} withDebrief @param {(gallery: Gallery, geometry: Geometry, debrief: any) => void} hang */
  constructor(holder, base, withDebrief, hang) {
    this.holder = holder;
    const load = async () => {
      const loaded = await Promise.all([loadGeometry(`${base}/map.json`), withDebrief && api(`${base}/debrief/`)]).catch((error) => {
        fill(holder, h("p", { class: "centrepiece" }, error.message));
      });
      if (this.#isGone) return;
      if (!loaded) return void setTimeout(load, RETRY_MS);
      fill(holder);
      hang(this, ...loaded);
    };
    load();
  }

  /** @param {Geometry} geometry @param {Child[]} caption */
  add(geometry, ...caption) {
    const element = h("div");
    this.holder.append(h("figure", { class: "panel map-panel" }, h("figcaption", {}, ...caption), element));
    const map = new NetworkMap(element, geometry, { interactive: false });
    this.#maps.push(map);
    return map;
  }

  destroy() {
    this.#isGone = true;
    for (const map of this.#maps) map.destroy();
  }
}

/** @param {string} base the round's address @returns {Scene} */
export function debrief(base) {
  const element = h("div", { class: "debrief" });
  const gallery = new Gallery(element, base, true, (gallery, geometry, { room, winners = [], optimiser }) => {
    const crowd = gallery.add(geometry, icon("users"), h("span", {}, gettext("Where the room put its sensors")));
    crowd.setPlain(true);
    crowd.addOverlay(crowdOverlay(geometry, room), { onTop: true });
    element.dataset.winners = winners.length;
    for (const winner of winners) {
      gallery.add(geometry, h("span", { class: `wall-place place-${winner.rank}` }, winner.rank), h("bdi", {}, nameOf(winner)), h("strong", {}, percent(winner.score))).show(winner);
    }
    if (optimiser) gallery.add(geometry, icon("robot"), h("span", {}, gettext("Optimiser")), h("strong", {}, percent(optimiser.score))).show(optimiser);
  });
  return { element, update() {}, destroy: () => gallery.destroy() };
}

/** A disc's area is the share of entrants who chose its site. @param {Geometry} geometry @param {Crowd} crowd @returns {import("../../map/map.js").Overlay} */
function crowdOverlay(geometry, { entrants, sites }) {
  const chosen = Object.entries(sites).sort(([, a], [, b]) => b - a);
  const most = chosen[0]?.[1] ?? 1;
  return (painter) => {
    const largest = Math.min(...painter.view.size) / 22;
    const { sensor, background, label } = painter.palette;
    const discs = chosen.flatMap(([id, count]) => {
      const site = geometry.siteById.get(id);
      return site ? [{ site, count, radius: Math.max(4, largest * Math.sqrt(count / most)) }] : [];
    });
    for (const { site, count, radius } of discs.toReversed()) {
      painter.dots([site], radius, { fill: sensor, stroke: background, width: 2, alpha: 0.3 + (0.7 * count) / most });
    }
    /** @type {typeof discs} */
    const labelled = [];
    for (const disc of discs.slice(0, LABELLED_SITES)) {
      if (labelled.some(({ site }) => distance(site.at, disc.site.at) * painter.view.scale < 2.5 * largest)) continue;
      labelled.push(disc);
      // On a backing, since the label may lie on other discs.
      painter.label(disc.site.at, percent((100 * disc.count) / entrants, 0), { colour: label, size: largest, rise: disc.radius + largest * 0.6, halo: largest / 2 });
    }
  };
}

/** @param {string} base @returns {Scene} */
export function hunting(base) {
  const [holder, dug] = [h("div", { class: "hunt-map" }), h("p", { class: "big-code" })];
  const gallery = new Gallery(holder, base, false, (gallery, geometry) => gallery.add(geometry, icon("search"), h("span", {}, gettext("Where would you dig?"))).setPlain(true));
  const story = h("div", { class: "centrepiece" }, h("div", { class: "drip" }, icon("drop")), h("h2", {}, gettext("Something is wrong out there!")), dug, h("p", {}, gettext("crews have dug")));
  return {
    element: h("div", { class: "race" }, story, holder),
    update(view) {
      const text = say(gettext("%(done)s of %(count)s"), { done: number(view.dug), count: number(view.entrants) });
      setText(dug, text);
    },
    destroy: () => gallery.destroy(),
  };
}

/** @param {string} base @returns {Scene} */
export function found(base) {
  const [holder, board] = [h("div", { class: "hunt-map" }), new WallBoard()];
  const gallery = new Gallery(holder, base, true, (gallery, geometry, { room, answer }) => {
    const map = gallery.add(geometry, icon("drop"), h("span", {}, ngettext("There it was! The dots are your digs.", "There they were! The dots are your digs.", answer.length)));
    map.setPlain(true);
    // A ring wide enough for the back of the hall.
    map.addOverlay((painter) => painter.dots(targetsNamed(geometry, answer), Math.min(...painter.view.size) / 12, { stroke: painter.palette.sensor, width: 8 }));
    map.addOverlay(answerOverlay(geometry, answer, Object.keys(room.sites), DIG_RADIUS), { onTop: true });
  });
  return {
    element: h("div", { class: "race" }, h("div", { class: "race-board" }, board.element), holder),
    update: (view) => board.show(view.board, { format: scoreFormat(view.contest.round), full: 100 }),
    destroy: () => gallery.destroy(),
  };
}
