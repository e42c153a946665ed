// Draws a whole network from a Scene, back to front.
import { isLink } from "./geometry.js";
import { clamp } from "./painter.js";
import { drawScenery } from "./scenery.js";
import * as symbols from "./symbols.js";
import { districtName } from "./words.js";

/** @import {Geometry, MapElement} from "./geometry.js" */
/** @import {Painter} from "./painter.js" */
/**
 * @typedef {object} Scene
 * @property {string[]} sensors
 * @property {string} outcomes a digit for each target
 * @property {string | null} shades a digit, 0 to 9, for each target
 * @property {Map<number, number>} lightsUpAt when each newly won target lights up
 * @property {Map<string, number>} landedAt when each new sensor was placed
 * @property {boolean} plain hides outcomes and sensitivities, so that an overlay stands out
 * @property {boolean} [hidesSites] leaves the sites to an overlay
 * @property {(painter: Painter) => void} [underPipes] draws between the scenery and the network
 */

const FLASH_MS = 450;
const LANDING_MS = 450;
const MOST_TINTED_LINKS = 2000; // wide strokes are slow

/** @template T, K @param {Iterable<T>} items @param {(item: T) => K} keyOf */
function groupBy(items, keyOf) {
  /** @type {Map<K, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/**
 * @param {Painter} painter
 * @param {Geometry} geometry
 * @param {Scene} scene
 * @returns {boolean} whether it still moves
 */
export function drawNetwork(painter, geometry, scene) {
  if (geometry.level.scenery) drawScenery(painter, geometry.level.scenery);
  drawDistricts(painter, geometry);
  scene.underPipes?.(painter);
  drawLinks(painter, geometry, scene);
  const flashing = drawFlashes(painter, geometry, scene);
  drawPlaces(painter, geometry, scene);
  return flashing;
}

/**
 * @param {Painter} painter
 * @param {Geometry} geometry
 * @param {Scene} scene
 * @returns {boolean} whether they still move
 */
export function drawSensors(painter, geometry, scene) {
  symbols.drawInstalled(
    painter,
    [...geometry.installed].flatMap((id) => geometry.siteById.get(id) ?? []),
  );
  let moving = false;
  for (const id of scene.sensors) {
    const site = geometry.siteById.get(id);
    if (!site) continue;
    const age = clamp((painter.now - (scene.landedAt.get(id) ?? -Infinity)) / LANDING_MS, 0, 1);
    if (age < 1) {
      moving = true;
      painter.dots([site], painter.symbolRadius * (1 + 3.5 * age), {
        stroke: painter.palette.sensor,
        width: 3,
        alpha: 1 - age,
      });
    }
    symbols.drawSensors(painter, [site], { size: 1 + 0.5 * (1 - age) ** 3 });
  }
  return moving;
}

/** @param {Painter} painter @param {Geometry} geometry */
function drawDistricts(painter, geometry) {
  const { districts: tints } = painter.palette;
  const width = clamp(geometry.typicalLength * painter.view.scale * 2.2, 14, 70);
  if (geometry.links.length > MOST_TINTED_LINKS) return;
  const shown = geometry.districts.filter(({ links }) => geometry.inPlay.has(links[0]));
  shown.forEach(({ links }, index) => painter.lines(links, { colour: tints[index % tints.length], width }));
  if (shown.length > 1)
    for (const { name, labelAt } of shown) painter.label(labelAt, districtName(geometry, name), { rise: 0, size: 11 });
}

/**
 * A target's outcome and shade as one number, so that equal looks are drawn together.
 * @param {Painter} painter
 * @param {Scene} scene
 * @param {number} index
 */
function lookOf(painter, scene, index) {
  if (scene.plain || (scene.lightsUpAt.get(index) ?? 0) > painter.now) return symbols.UNSEEN;
  return Number(scene.outcomes[index] ?? 0) * 10 + Number(scene.shades?.[index] ?? 9);
}

/** @param {Painter} painter @param {Geometry} geometry @param {Scene} scene */
function drawLinks(painter, geometry, scene) {
  const { links, inPlay, targetIndex } = geometry;
  painter.lines(
    links.filter((link) => !inPlay.has(link)),
    { colour: painter.palette.pipe, alpha: 0.22 },
  );
  const looks = groupBy(inPlay, (link) => {
    const index = targetIndex.get(link);
    return (index === undefined ? 0 : lookOf(painter, scene, index)) * 100 + painter.widthOf(link);
  });
  for (const [key, group] of [...looks].sort(([a], [b]) => a - b)) {
    const look = Math.floor(key / 100);
    symbols.drawPipes(painter, group, Math.floor(look / 10), key % 100, (look % 10) / 9);
  }
  symbols.drawClosed(
    painter,
    [...inPlay].filter((link) => link.closed),
  );
}

/** @param {Painter} painter @param {Geometry} geometry @param {Scene} scene */
function drawFlashes(painter, geometry, scene) {
  for (const [index, start] of scene.lightsUpAt) {
    const age = (painter.now - start) / FLASH_MS;
    if (age >= 1) scene.lightsUpAt.delete(index);
    else if (age > 0) {
      const target = geometry.targets[index];
      const [colour, alpha] = [painter.palette.covered, 0.6 * (1 - age)];
      if (isLink(target)) painter.lines([target], { colour, alpha, width: painter.widthOf(target) + 10 });
      else painter.dots([target], painter.siteRadius + 12, { fill: colour, alpha });
    }
  }
  return scene.lightsUpAt.size > 0;
}

/** @param {Painter} painter @param {Geometry} geometry @param {Scene} scene */
function drawPlaces(painter, geometry, scene) {
  const { sites, siteIndex, siteShades, rampStart, targets, targetIndex, blocked, level } = geometry;
  if (level.target_element === "node") {
    for (const [look, group] of groupBy(targets, (target) => lookOf(painter, scene, targetIndex.get(target) ?? 0))) {
      symbols.drawHalos(painter, group, Math.floor(look / 10), (look % 10) / 9);
    }
    if (level.site_element === "link") painter.dots(targets, painter.siteRadius * 0.7, { fill: painter.palette.pipe });
  }
  const steps = painter.palette.ramp.length - 1;
  const stepOf = (/** @type {MapElement} */ site) => {
    if (blocked.has(site.id)) return -1;
    const shade = (siteShades[siteIndex.get(site) ?? 0] - rampStart) / (1 - rampStart || 1);
    return scene.plain ? 0 : Math.round(clamp(shade, 0, 1) * steps);
  };
  for (const [step, group] of [...groupBy(scene.hidesSites ? [] : sites, stepOf)].sort(([a], [b]) => a - b)) {
    if (step < 0) symbols.drawBlocked(painter, group);
    else symbols.drawSites(painter, group, step, level.site_element === "link");
  }
  for (const kind of /** @type {const} */ (["valve", "pump"])) {
    symbols.drawFixtures(
      painter,
      kind,
      [...geometry.inPlay].filter((link) => link.kind === kind),
    );
  }
  for (const kind of /** @type {const} */ (["tank", "reservoir"])) {
    symbols.drawFixtures(
      painter,
      kind,
      geometry.nodes.filter((node) => node.kind === kind),
    );
  }
}
