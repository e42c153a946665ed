// How each kind of thing looks. The map and its legend both draw from here, so they cannot disagree.

/** @import {Point} from "./geometry.js" */
/** @import {Painter} from "./painter.js" */
/** @typedef {{at: Point}[]} Places */

export const [UNSEEN, MISTAKEN, COVERED] = [0, 1, 2];

/** @type {Record<string, Point[]>} */
const SHAPES = {
  tank: [
    [-0.8, -0.6],
    [0, -1],
    [0.8, -0.6],
    [0.8, 0.85],
    [-0.8, 0.85],
  ],
  reservoir: [
    [-1.2, -0.7],
    [1.2, -0.7],
    [0.7, 0.7],
    [-0.7, 0.7],
  ],
  pump: [
    [-0.7, -0.85],
    [0.95, 0],
    [-0.7, 0.85],
  ],
  valve: [
    [-0.95, -0.7],
    [0.95, 0.7],
    [0.95, -0.7],
    [-0.95, 0.7],
  ],
  meterSite: [
    [0, -1.3],
    [1.3, 0],
    [0, 1.3],
    [-1.3, 0],
  ],
  needle: [
    [0.5, -0.55],
    [0.16, 0.26],
    [-0.2, 0.3],
    [-0.26, -0.02],
  ],
  cross: [
    [-1, -1],
    [1, 1],
    [0, 0],
    [1, -1],
    [-1, 1],
    [0, 0],
  ],
};

/** @param {Painter} painter @param {"tank" | "reservoir" | "pump" | "valve"} kind @param {Places} places */
export function drawFixtures(painter, kind, places, alpha = 1) {
  const { palette } = painter;
  const holdsWater = kind === "tank" || kind === "reservoir";
  const radius = painter.symbolRadius * (holdsWater ? 0.8 : 0.5);
  const fill = holdsWater ? palette.glow : palette.background;
  painter.polygons(places, SHAPES[kind], radius, { fill, stroke: palette.fixture, alpha });
}

/** @param {Painter} painter @param {Places} places @param {number} step on the sensitivity ramp */
export function drawSites(painter, places, step, onLinks = false) {
  const { ramp, background } = painter.palette;
  const radius = painter.siteRadius * (0.75 + (0.65 * step) / (ramp.length - 1));
  const paint = { fill: ramp[step], stroke: radius > 3 ? background : undefined, width: 1 };
  if (onLinks) painter.polygons(places, SHAPES.meterSite, radius, paint);
  else painter.dots(places, radius, paint);
}

/** @param {Painter} painter @param {Places} places */
export function drawBlocked(painter, places) {
  const radius = Math.max(1.6, painter.siteRadius * 0.8);
  painter.polygons(places, SHAPES.cross, radius, { stroke: painter.palette.label, width: Math.max(1, radius / 2.5) });
}

/** A gauge. @param {Painter} painter @param {Places} places */
export function drawSensors(
  painter,
  places,
  { fill = painter.palette.sensor, ink = painter.palette["sensor-ink"], size = 1, alpha = 1 } = {},
) {
  const radius = painter.symbolRadius * size;
  for (const place of places) {
    painter.dots([place], radius + 1.5, { fill: painter.palette.background, alpha });
    painter.dots([place], radius, { fill, stroke: ink, alpha });
    painter.polygons([place], SHAPES.needle, radius, { fill: ink, stroke: ink, width: 1, alpha });
  }
}

/** @param {Painter} painter @param {Places} places */
export function drawInstalled(painter, places) {
  drawSensors(painter, places, { fill: painter.palette.fixture, ink: painter.palette.background, size: 0.85 });
}

/**
 * Outcomes differ in width and texture as well as in colour.
 * @param {Painter} painter @param {{path: Point[]}[]} links @param {number} outcome @param {number} width
 */
export function drawPipes(painter, links, outcome, width, shade = 1) {
  const { palette } = painter;
  if (outcome === COVERED) {
    painter.lines(links, { colour: palette.glow, width: width * 1.3 + 2 + 3 * shade, alpha: 0.4 * shade });
    painter.lines(links, { colour: palette.covered, width: width * 1.15 + 0.8 * shade, alpha: 0.3 + 0.7 * shade });
  } else {
    painter.lines(links, { colour: palette.pipe, width, alpha: outcome === UNSEEN ? 0.6 : 1 });
    if (outcome === MISTAKEN) painter.lines(links, { colour: palette.covered, width, dash: [0.1, width * 2 + 4] });
  }
}

/**
 * For rules whose events happen at junctions.
 * @param {Painter} painter
 * @param {Places} places
 * @param {number} outcome
 */
export function drawHalos(painter, places, outcome, shade = 1) {
  const { palette } = painter;
  const radius = painter.siteRadius * 1.4 + 3.5;
  if (outcome === COVERED) painter.dots(places, radius, { fill: palette.covered, alpha: 0.2 + 0.8 * shade });
  if (outcome === MISTAKEN) painter.dots(places, radius, { stroke: palette.covered, alpha: 0.3 + 0.7 * shade });
}

/** @param {Painter} painter @param {{path: Point[]}[]} links */
export function drawClosed(painter, links) {
  painter.lines(links, { colour: painter.palette.alert, dash: [4, 5] });
}
