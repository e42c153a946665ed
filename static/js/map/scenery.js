// A generated town's water, green, streets and houses. They are faint, so that the pipes stay in front.

/** @import {MapScenery} from "../protocol.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Painter} from "./painter.js" */

const STREET_METRES = 17;
const FLATS_FROM_HOMES = 3;

/** @type {WeakMap<MapScenery, ReturnType<typeof trace>>} */
const traced = new WeakMap();

/** @param {Point[][]} lines */
function pathOf(lines) {
  const path = new Path2D();
  for (const [first, ...rest] of lines) {
    if (first) path.moveTo(...first);
    for (const point of rest) path.lineTo(...point);
  }
  return path;
}

/** @param {MapScenery["buildings"][number]} building @returns {Point[]} */
function outline([x, y, alongX, alongY, depth]) {
  const across = depth / 2 / (Math.hypot(alongX, alongY) || 1);
  return [
    [1, 1],
    [1, -1],
    [-1, -1],
    [-1, 1],
  ].map(([a, b]) => [x + a * alongX - b * alongY * across, y + a * alongY + b * alongX * across]);
}

/** @param {MapScenery} scenery */
const trace = ({ streets, buildings, water, green }) => ({
  streets: pathOf(streets),
  water: pathOf(water),
  green: pathOf(green),
  houses: pathOf(buildings.filter((building) => building[5] < FLATS_FROM_HOMES).map(outline)),
  flats: pathOf(buildings.filter((building) => building[5] >= FLATS_FROM_HOMES).map(outline)),
});

/** @param {Painter} painter @param {MapScenery} scenery */
export function drawScenery({ context, palette, view }, scenery) {
  const paths = traced.get(scenery) ?? trace(scenery);
  traced.set(scenery, paths);
  /** @param {Path2D} path @param {string} colour @param {number} metres of outline, which rounds the corners */
  const paint = (path, colour, metres, isFilled = true) => {
    Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: metres * scenery.metre });
    if (isFilled) context.fill(path);
    if (metres) context.stroke(path);
  };
  context.save();
  context.transform(view.scale, 0, 0, -view.scale, ...view.origin);
  paint(paths.green, palette.green, 20);
  paint(paths.water, palette.water, 4);
  paint(paths.streets, palette.street, STREET_METRES, false);
  paint(paths.houses, palette.house, 0);
  paint(paths.flats, palette.flats, 0);
  context.restore();
}
