// On a level with a budget: the cheap and the dear sites on the map, with their entries for the legend.
import { money, say } from "../lib/format.js";
import { addLegendEntries, CENTRE } from "../map/legend.js";
import { addPlayingOverlay } from "./marks.js";

/** @import {MapElement, Point} from "../map/geometry.js" */
/** @import {Painter} from "../map/painter.js" */
/** @import {Game} from "../play/game.js" */
/** @import {Places} from "./marks.js" */

const PRICES_FROM_SPACING = 45; // pixels between junctions, from which there is room for price tags
/** @type {Point[]} */
const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

/** @param {Game} game */
export function showCosts(game) {
  const { geometry, map } = game;
  const usual = geometry.level.default_cost;
  const costOf = (/** @type {MapElement} */ site) => geometry.cost([site.id]);
  const free = geometry.sites.filter(({ id }) => geometry.isFree(id));
  const [cheap, dear] = [free.filter((site) => costOf(site) < usual), free.filter((site) => costOf(site) > usual)];
  /** @param {Painter} painter @param {Places} places */
  const drawCheap = (painter, places) =>
    painter.dots(places, painter.siteRadius * 1.5 + 1.6, { stroke: painter.palette.series[2], width: 1.2 });
  /** @param {Painter} painter @param {Places} places */
  const drawDear = (painter, places) =>
    painter.polygons(places, SQUARE, painter.siteRadius * 1.4 + 1.4, { stroke: painter.palette.fixture, width: 1 });
  addPlayingOverlay(map, (painter) => {
    drawCheap(painter, cheap);
    drawDear(painter, dear);
    if (geometry.typicalLength * painter.view.scale < PRICES_FROM_SPACING) return;
    const isInSight = (/** @type {MapElement} */ { at }) =>
      painter.toScreen(at).every((place, axis) => place > 0 && place < painter.view.size[axis]);
    for (const site of [...cheap, ...dear].filter(isInSight))
      painter.label(site.at, money(costOf(site)), { size: 10, rise: -painter.symbolRadius - 8 });
  });
  /** @param {MapElement[]} sites */
  const range = (sites) => [...new Set([Math.min, Math.max].map((end) => money(end(...sites.map(costOf)))))].join("–");
  if (cheap.length)
    addLegendEntries(map, [
      [
        say(gettext("Cheap site: %(cost)s instead of %(usual)s"), { cost: range(cheap), usual: money(usual) }),
        (painter) => drawCheap(painter, CENTRE),
      ],
    ]);
  if (dear.length)
    addLegendEntries(map, [
      [
        say(gettext("Dear site: %(cost)s instead of %(usual)s"), { cost: range(dear), usual: money(usual) }),
        (painter) => drawDear(painter, CENTRE),
      ],
    ]);
}
