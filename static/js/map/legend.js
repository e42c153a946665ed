import { h } from "../lib/dom.js";
import { number, say } from "../lib/format.js";
import { Painter } from "./painter.js";
import * as symbols from "./symbols.js";

/** @import {Point} from "./geometry.js" */
/** @import {NetworkMap} from "./map.js" */
/** @typedef {[label: string, draw: (painter: Painter) => void]} LegendEntry The swatch's middle is (0, 0). */

/** @type {Point} */
const SIZE = [64, 28];
const SPACING = 26;
export const CENTRE = [{ at: /** @type {Point} */ ([0, 0]) }];
/** @param {number} from @param {number} to */
export const stretch = (from = -26, to = 26) => [
  {
    path: /** @type {Point[]} */ ([
      [from, 0],
      [to, 0],
    ]),
  },
];

/** @type {WeakMap<NetworkMap, LegendEntry[]>} */
const added = new WeakMap();

/**
 * Explain what an overlay draws.
 * @param {NetworkMap} map
 * @param {LegendEntry[]} entries
 * @returns {() => void} removes them
 */
export function addLegendEntries(map, entries) {
  added.set(map, [...(added.get(map) ?? []), ...entries]);
  return () => added.set(map, added.get(map)?.filter((entry) => !entries.includes(entry)) ?? []);
}

/** @param {NetworkMap["geometry"]} geometry @returns {LegendEntry[]} */
export function outcomeEntries({ level, rule }) {
  /** @param {number} outcome @returns {LegendEntry} */
  const entry = (outcome) => [
    rule.words.outcomes[outcome],
    (painter) => {
      if (level.target_element === "link") return symbols.drawPipes(painter, stretch(), outcome, 3);
      symbols.drawHalos(painter, CENTRE, outcome);
      painter.dots(CENTRE, 3.5, { fill: painter.palette.pipe });
    },
  ];
  return [symbols.COVERED, symbols.MISTAKEN, symbols.UNSEEN].map(entry).filter(([label]) => label);
}

/** Every symbol that this map uses. @param {NetworkMap} map */
function legendEntries(map) {
  const { geometry } = map;
  const { level, nodes, links, diameters } = geometry;
  const words = geometry.rule.words;
  const has = (/** @type {string} */ kind) => [...nodes, ...links].some((element) => element.kind === kind);
  /** @param {"tank" | "reservoir" | "pump" | "valve"} kind @param {string} label @returns {LegendEntry | false} */
  const fixture = (kind, label) => has(kind) && [label, (painter) => symbols.drawFixtures(painter, kind, CENTRE)];
  /** @type {(LegendEntry | false)[]} */
  const entries = [
    [words.sensor, (painter) => symbols.drawSensors(painter, CENTRE, { size: 0.8 })],
    geometry.installed.size > 0 && [
      gettext("Sensor already installed"),
      (painter) => symbols.drawInstalled(painter, CENTRE),
    ],
    ...outcomeEntries(geometry),
    [
      say(gettext("%(quantity)s: low to high"), { quantity: words.shade }),
      (painter) =>
        [0, 2, 4, 6].forEach((step) =>
          symbols.drawSites(painter, [{ at: [step * 7.5 - 23, 0] }], step, level.site_element === "link"),
        ),
    ],
    ...(added.get(map) ?? []),
    geometry.blocked.size > 0 && [gettext("Blocked site"), (painter) => symbols.drawBlocked(painter, CENTRE)],
    [
      say(gettext("Pipe diameter: %(least)s to %(most)s mm"), {
        least: number(diameters[0]),
        most: number(diameters[1]),
      }),
      (painter) =>
        [2, 3.5, 5.5].forEach((width, index) =>
          painter.lines(stretch(index * 19 - 26, index * 19 - 14), { colour: painter.palette.pipe, width }),
        ),
    ],
    fixture("reservoir", gettext("Reservoir")),
    fixture("tank", gettext("Tank")),
    fixture("pump", gettext("Pump")),
    fixture("valve", gettext("Valve")),
    links.some((link) => link.closed) && [gettext("Closed"), (painter) => symbols.drawClosed(painter, stretch())],
    geometry.districts.length > 0 && [
      gettext("District (DMA): a zone that is supplied on its own"),
      (painter) =>
        [0, 1].forEach((index) =>
          painter.lines(stretch(index * 28 - 20, index * 28 - 8), {
            colour: painter.palette.districts[index],
            width: 18,
          }),
        ),
    ],
  ];
  return entries.filter((entry) => entry !== false);
}

/** @param {NetworkMap} map @param {LegendEntry[]} [entries] */
export function legend(map, entries = legendEntries(map)) {
  const items = entries.map(([label, draw]) => {
    const canvas = h("canvas", { width: SIZE[0] * 2, height: SIZE[1] * 2, "aria-hidden": "true" });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.scale(2, 2);
    draw(new Painter(context, map.palette, { scale: 1, origin: [SIZE[0] / 2, SIZE[1] / 2], size: SIZE }, SPACING));
    return h("li", {}, canvas, label);
  });
  return h("ul", { class: "legend plain" }, ...items);
}
