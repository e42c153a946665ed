// What each rule adds to the map while the player places sensors, with its entries for the legend.
import { api } from "../lib/api.js";
import { money, say } from "../lib/format.js";
import * as units from "../lib/units.js";
import { distance } from "../map/geometry.js";
import { addLegendEntries, CENTRE, stretch } from "../map/legend.js";
import { follow, newestOnly, placementKey } from "./following.js";
import { elements } from "./marks.js";

/** @import {MapElement, Point} from "../map/geometry.js" */
/** @import {Painter} from "../map/painter.js" */
/** @import {Game} from "../play/game.js" */
/** @import {Places} from "./marks.js" */

const RESTLESS_FROM = 0.75; // the quantile from which a tip warns, too
const LEAST_RULER_PIXELS = 4;
const PRICES_FROM_SPACING = 45; // pixels between junctions, from which there is room for price tags
/** @type {Point[]} */
const ZIGZAG = Array.from({ length: 16 }, (_, index) => {
  const [angle, reach] = [(index * Math.PI) / 8, index % 2 ? 0.68 : 1];
  return [reach * Math.cos(angle), reach * Math.sin(angle)];
});
/** @type {Point[]} */
const SQUARE = [[-1, -1], [1, -1], [1, 1], [-1, 1]];

/** @param {Game} game @param {import("./plugin.js").RuleSettings} settings */
export function addRuleView(game, settings) {
  const { rule, budget } = game.geometry.level;
  if (rule === "spudu") showRestlessness(game);
  if (rule === "field") showSearchRadius(game, settings.radius);
  if (rule === "flow") showGroups(game);
  if (budget !== null) showCosts(game);
}

/** An overlay that gives way to explanations. @param {Game} game @param {(painter: Painter) => void} draw */
const addView = ({ map }, draw) => map.addOverlay((painter) => void (map.scene.plain || draw(painter)));

/** @param {Game} game */
function showRestlessness(game) {
  const { sites, level } = game.geometry;
  const sigmas = level.sigmas ?? [];
  const least = [...sigmas].sort((a, b) => a - b)[Math.floor(RESTLESS_FROM * sigmas.length)];
  const restless = sites.filter((_, index) => sigmas[index] >= least && sigmas[index] > 0);
  /** @param {Painter} painter @param {Places} places */
  const draw = (painter, places) => painter.polygons(places, ZIGZAG, painter.siteRadius * 2 + 2.5, { stroke: painter.palette["site-high"], width: 1 });
  addView(game, (painter) => draw(painter, restless));
  const label = say(gettext("The most restless quarter: pressure swings by %(least)s or more"), { least: units.head(least) });
  addLegendEntries(game.map, [[label, (painter) => draw(painter, CENTRE)]]);
}

/** A ruler in the map's corner, as long as the crew's search. @param {Game} game @param {number} radius in metres */
function showSearchRadius(game, radius) {
  const scales = game.geometry.links
    .filter((link) => link.kind === "pipe" && link.length > 0)
    .map(({ path, length }) => path.slice(1).reduce((sum, point, index) => sum + distance(point, path[index]), 0) / length)
    .sort((a, b) => a - b);
  const reach = radius * scales[Math.floor(scales.length / 2)];
  /** @param {Painter} painter @param {{path: Point[]}[]} ruler */
  function draw(painter, ruler) {
    painter.lines(ruler, { colour: painter.palette.fixture, width: 2 });
    painter.dots(ruler[0].path.map((at) => ({ at })), 3, { fill: painter.palette.fixture });
  }
  const text = say(gettext("Search radius: %(radius)s"), { radius: units.length(radius) });
  game.map.addOverlay((painter) => {
    const { scale, origin, size } = painter.view;
    if (!(reach * scale > LEAST_RULER_PIXELS && reach * scale < size[0] - 80)) return;
    const [right, y] = [(size[0] - 16 - origin[0]) / scale, (origin[1] - size[1] + 14) / scale];
    draw(painter, [{ path: [[right - reach, y], [right, y]] }]);
    painter.label([right - 64 / scale, y], text, { rise: 14, size: 11 });
  });
  addLegendEntries(game.map, [[say(gettext("How far the crew searches along the pipes: %(radius)s"), { radius: units.length(radius) }), (painter) => draw(painter, stretch(-20, 20))]]);
}

/** Junctions that the meters cannot tell apart share a colour and a number. @param {Game} game */
function showGroups(game) {
  /** @type {MapElement[][]} */
  let groups = [];
  const newest = newestOnly();
  /** @param {Painter} painter @param {Places} members @param {number} index */
  function draw(painter, members, index) {
    const { series, fixture, background } = painter.palette;
    const colour = document.documentElement.dataset.scheme === "contrast" ? fixture : series[1 + (index % (series.length - 1))];
    const radius = Math.max(6, painter.siteRadius * 1.4 + 3.5);
    painter.dots(members, radius, { fill: background, stroke: colour, width: 2.5 });
    for (const { at } of members) {
      const [x, y] = painter.toScreen(at);
      const font = `800 ${radius * 1.35}px ${painter.palette.font}`;
      Object.assign(painter.context, { font, textAlign: "center", textBaseline: "middle", fillStyle: fixture }).fillText(String(index + 1), x, y + 0.5);
    }
  }
  addView(game, (painter) => groups.forEach((members, index) => draw(painter, members, index)));
  const sample = (/** @type {Painter} */ painter) => [0, 0, 1].forEach((group, place) => draw(painter, [{ at: [21 * place - 21, 0] }], group));
  addLegendEntries(game.map, [[gettext("Groups: leaks with the same number give the same readings"), sample]]);
  follow(game, (state) => placementKey(state.scored_sensors), async () => {
    // Without an answer the map still shows which leaks share a reading, only not with whom.
    const reply = await newest(api(`/runs/${game.setup.run}/groups/`)).catch(() => ({ groups: [] }));
    groups = reply.groups.map((/** @type {string[]} */ ids) => elements(game.geometry.targetById, ids));
    game.map.redraw();
  });
}

/** @param {Game} game */
function showCosts(game) {
  const { geometry, map } = game;
  const usual = geometry.level.default_cost;
  const costOf = (/** @type {MapElement} */ site) => geometry.cost([site.id]);
  const free = geometry.sites.filter(({ id }) => geometry.isFree(id));
  const [cheap, dear] = [free.filter((site) => costOf(site) < usual), free.filter((site) => costOf(site) > usual)];
  /** @param {Painter} painter @param {Places} places */
  const drawCheap = (painter, places) => painter.dots(places, painter.siteRadius * 1.5 + 1.6, { stroke: painter.palette.series[2], width: 1.2 });
  /** @param {Painter} painter @param {Places} places */
  const drawDear = (painter, places) => painter.polygons(places, SQUARE, painter.siteRadius * 1.4 + 1.4, { stroke: painter.palette.fixture, width: 1 });
  addView(game, (painter) => {
    drawCheap(painter, cheap);
    drawDear(painter, dear);
    if (geometry.typicalLength * painter.view.scale < PRICES_FROM_SPACING) return;
    const isInSight = (/** @type {MapElement} */ { at }) => painter.toScreen(at).every((place, axis) => place > 0 && place < painter.view.size[axis]);
    for (const site of [...cheap, ...dear].filter(isInSight)) painter.label(site.at, money(costOf(site)), { size: 10, rise: -painter.symbolRadius - 8 });
  });
  /** @param {MapElement[]} sites */
  const range = (sites) => [...new Set([Math.min, Math.max].map((end) => money(end(...sites.map(costOf)))))].join("–");
  if (cheap.length) addLegendEntries(map, [[say(gettext("Cheap site: %(cost)s instead of %(usual)s"), { cost: range(cheap), usual: money(usual) }), (painter) => drawCheap(painter, CENTRE)]]);
  if (dear.length) addLegendEntries(map, [[say(gettext("Dear site: %(cost)s instead of %(usual)s"), { cost: range(dear), usual: money(usual) }), (painter) => drawDear(painter, CENTRE)]]);
}
