// The symbols that the coach draws on the map. Its legends draw with the same functions.
import { prefersReducedMotion } from "../lib/preferences.js";
import { isLink } from "../map/geometry.js";

/** @import {Geometry, MapElement, Point} from "../map/geometry.js" */
/** @import {Painter} from "../map/painter.js" */
/** @typedef {{at: Point}[]} Places */

const PULSE_MS = 1400;
const PULSES = 3; // then the map rests, which spares a phone's battery
/** @type {Point[]} */
const DROP = [
  [0, -1.35],
  [0.62, -0.35],
  [0.85, 0.3],
  [0.62, 0.82],
  [0, 1.08],
  [-0.62, 0.82],
  [-0.85, 0.3],
  [-0.62, -0.35],
];

/** @type {MapElement} A pipe for a legend's swatch. */
export const SAMPLE_PIPE = /** @type {any} */ ({
  path: [
    [-24, 0],
    [24, 0],
  ],
  at: [0, 0],
});
/** @type {MapElement} */
export const SAMPLE_JUNCTION = /** @type {any} */ ({ at: [0, 0] });

/** @param {Geometry} geometry */
export const sampleTarget = ({ level }) => [level.target_element === "link" ? SAMPLE_PIPE : SAMPLE_JUNCTION];

/** @param {Map<string, MapElement>} byId @param {(string | null)[]} ids */
export const elements = (byId, ids) => ids.flatMap((id) => (id !== null && byId.get(id)) || []);

/**
 * An overlay that is hidden while an explanation is shown.
 * @param {import("../map/map.js").NetworkMap} map
 * @param {(painter: Painter) => void} draw
 */
export const addPlayingOverlay = (map, draw) => map.addOverlay((painter) => void (map.scene.plain || draw(painter)));

/** Where the leak or the source is. @param {Painter} painter @param {Places} places */
export function drawEvent(painter, places) {
  const radius = Math.max(8, painter.symbolRadius * 0.85);
  painter.polygons(places, DROP, radius, { stroke: painter.palette.background, width: 5 });
  painter.polygons(places, DROP, radius, { fill: painter.palette.covered, stroke: painter.palette.fixture });
}

/** @param {Painter} painter @param {Places} places @param {number} share of the greatest drop */
export function drawPressureDrop(painter, places, share) {
  const radius = (painter.siteRadius + 2) * (0.55 + 1.6 * share);
  painter.dots(places, radius, { fill: painter.palette.alert, alpha: 0.16 + 0.5 * share });
}

/**
 * Pipes or junctions that are being pointed out. Faint ones differ in texture too.
 * @param {Painter} painter
 * @param {MapElement[]} marked
 */
export function drawMarked(painter, marked, { colour = painter.palette.mark, faint = false } = {}) {
  const width = painter.pipeWidth * 1.5 + 1.5;
  painter.lines(marked.filter(isLink), {
    colour,
    width: faint ? width * 0.8 : width,
    dash: faint ? [0.1, width * 1.5] : [],
  });
  const paint = faint ? { stroke: colour, width: 2 } : { fill: colour, stroke: painter.palette.background };
  painter.dots(
    marked.filter((element) => !isLink(element)),
    painter.siteRadius * 1.2 + 3.5,
    paint,
  );
}

/** The pipes that a crew searches. @param {Painter} painter @param {MapElement[]} pipes */
export function drawSearched(painter, pipes) {
  painter.lines(pipes.filter(isLink), { colour: painter.palette.glow, width: painter.pipeWidth * 3 + 12, alpha: 0.75 });
}

/**
 * Pipes that carry something, with an arrow along each one's path.
 * @param {Painter} painter
 * @param {{path: Point[]}[]} pipes
 */
export function drawCurrent(painter, pipes) {
  const { covered: colour } = painter.palette;
  painter.lines(pipes, { colour, width: painter.pipeWidth * 1.3 + 1.5 });
  for (const { path } of pipes) {
    const middle = Math.ceil((path.length - 1) / 2);
    const [[x1, y1], [x2, y2]] = [path[middle - 1], path[middle]];
    const size = Math.hypot(x2 - x1, y2 - y1);
    if (size * painter.view.scale < 14) continue;
    const [dx, dy] = [(x2 - x1) / size, (y1 - y2) / size];
    /** @type {Point[]} */
    const corners = [
      [dx, dy],
      [-0.7 * dx - 0.8 * dy, -0.7 * dy + 0.8 * dx],
      [-0.7 * dx + 0.8 * dy, -0.7 * dy - 0.8 * dx],
    ];
    painter.polygons([{ at: [(x1 + x2) / 2, (y1 + y2) / 2] }], corners, painter.pipeWidth + 4.5, { fill: colour });
  }
}

/**
 * Draws the eye to a few sites.
 * @param {Painter} painter
 * @param {Places} places
 * @param {number} since
 * @returns {boolean} whether it still moves
 */
export function drawBeacons(painter, places, since, colour = painter.palette.mark) {
  const radius = painter.symbolRadius + 5;
  painter.dots(places, radius, { stroke: colour, width: 3 });
  const age = Math.max(0, painter.now - since) / PULSE_MS;
  if (age >= PULSES || prefersReducedMotion() || !places.length) return false;
  painter.dots(places, radius + 16 * (age % 1), { stroke: colour, width: 3, alpha: 1 - (age % 1) });
  return true;
}
