// How an explanation looks on the map under each rule.
import { say } from "../lib/format.js";
import { prefersReducedMotion } from "../lib/preferences.js";
import * as units from "../lib/units.js";
import { distance, isLink } from "../map/geometry.js";
import { CENTRE, stretch } from "../map/legend.js";
import * as marks from "./marks.js";
import { readingText } from "./sentences.js";

/** @import {Geometry, MapElement} from "../map/geometry.js" */
/** @import {LegendEntry} from "../map/legend.js" */
/** @import {Overlay} from "../map/map.js" */
/** @import {Painter} from "../map/painter.js" */
/** @import {Explanation, Loss} from "./inspector.js" */
/** @typedef {{under: Overlay, over: Overlay, key: LegendEntry[], controls?: HTMLElement}} Scene `under` and `over` the sensors. */

const SPREAD_MS = 1100;
const STRENGTHS = 9;
const FEW_SENSORS = 5; // with more, those that read nothing get no label

/** A leak under a pressure rule. @param {Geometry} geometry @param {MapElement} leak @param {Explanation} explanation @returns {Scene} */
export function pressureScene(geometry, leak, explanation) {
  const { effect, details, strongest } = explanation;
  const { rule } = geometry.level;
  const felt = geometry.sites.map((site, index) => ({ at: site.at, strength: Number(effect[index]), away: distance(site.at, leak.at) })).filter(({ strength }) => strength);
  const farthest = Math.max(1, ...felt.map(({ away }) => away));
  const targets = (/** @type {string[]} */ ids) => marks.elements(geometry.targetById, ids);
  const searched = targets(details.within_radius ?? []);
  const alike = rule === "entropy" ? [] : targets(explanation.lookalikes);
  const misleading = rule === "field" ? targets(details.too_far) : alike;
  const harmless = alike.filter((pipe) => searched.includes(pipe));
  const since = performance.now();
  const sample = [marks.SAMPLE_PIPE];

  /** @type {(LegendEntry | false)[]} */
  const key = [
    [
      say(gettext("Pressure drop, up to %(drop)s"), { drop: units.head(strongest) }),
      (painter) => [0.1, 0.5, 1].forEach((share, index) => marks.drawPressureDrop(painter, [{ at: [[-23, -8, 16][index], 0] }], share)),
    ],
    searched.length > 0 && [say(gettext("The crew searches %(radius)s"), { radius: units.length(details.radius) }), (painter) => marks.drawSearched(painter, sample)],
    misleading.length > 0 && [rule === "field" ? gettext("Looks the same, too far off") : gettext("Looks the same"), (painter) => marks.drawMarked(painter, sample)],
    harmless.length > 0 && [gettext("Looks the same, but nearby"), (painter) => marks.drawMarked(painter, sample, { faint: true })],
  ];
  return {
    under(painter) {
      const done = prefersReducedMotion() ? 1 : (painter.now - since) / SPREAD_MS;
      const reached = felt.filter(({ away }) => away <= done * farthest);
      for (let step = 1; step <= STRENGTHS; step++) marks.drawPressureDrop(painter, reached.filter(({ strength }) => strength === step), step / STRENGTHS);
      marks.drawSearched(painter, searched);
      if (done < 1) {
        painter.dots([leak], Math.max(0, done) * farthest * painter.view.scale, { stroke: painter.palette.alert, width: 2, alpha: 1 - done });
        return true;
      }
      marks.drawMarked(painter, harmless, { faint: true });
      marks.drawMarked(painter, misleading);
    },
    over: (painter) => drawLeakAndReadings(painter, geometry, leak, explanation),
    key: key.filter((entry) => entry !== false),
  };
}

/** A leak's lean graph and its group. @param {Geometry} geometry @param {MapElement} leak @param {Explanation} explanation @returns {Scene} */
export function flowScene(geometry, leak, explanation) {
  /** @type {{pipe: string, forward: boolean}[]} */
  const graph = explanation.details.lean_graph;
  const pipes = graph.flatMap(({ pipe, forward }) => {
    const path = geometry.linkById.get(pipe)?.path;
    return path ? [{ path: forward ? path : [...path].reverse() }] : [];
  });
  const alike = marks.elements(geometry.targetById, explanation.lookalikes);
  const since = performance.now();
  /** @type {LegendEntry[]} */
  const key = [[gettext("Lean graph: the way its water takes"), (painter) => marks.drawCurrent(painter, stretch())]];
  if (alike.length) key.push([gettext("Looks the same"), (painter) => marks.drawMarked(painter, [marks.SAMPLE_JUNCTION])]);
  return {
    under(painter) {
      const done = prefersReducedMotion() ? 1 : Math.max(0, painter.now - since) / SPREAD_MS;
      marks.drawCurrent(painter, pipes.slice(0, Math.ceil(done * pipes.length)));
      marks.drawMarked(painter, alike);
      return done < 1;
    },
    over: (painter) => drawLeakAndReadings(painter, geometry, leak, explanation),
    key,
  };
}

/** What hangs on one sensor. @param {Geometry} geometry @param {MapElement} sensor @param {Loss} loss @returns {Scene} */
export function lossScene(geometry, sensor, loss) {
  const [unseen, weakened] = [loss.unseen, loss.weakened].map((ids) => marks.elements(geometry.targetById, ids));
  const since = performance.now();
  /** @param {Painter} painter @param {MapElement[]} targets */
  const drawUnseen = (painter, targets) => marks.drawMarked(painter, targets, { colour: painter.palette.alert });
  /** @param {Painter} painter @param {MapElement[]} targets */
  const drawWeakened = (painter, targets) => marks.drawMarked(painter, targets, { faint: true });
  /** @type {LegendEntry[]} */
  const key = [];
  if (unseen.length) key.push([gettext("Only this sensor notices it"), (painter) => drawUnseen(painter, marks.sampleTarget(geometry))]);
  if (weakened.length) key.push([gettext("Worse off without this sensor"), (painter) => drawWeakened(painter, marks.sampleTarget(geometry))]);
  return {
    under(painter) {
      drawWeakened(painter, weakened);
      drawUnseen(painter, unseen);
    },
    over: (painter) => marks.drawBeacons(painter, [sensor], since),
    key,
  };
}

/** @type {(label: string) => LegendEntry} */
export const eventEntry = (label) => [label, (painter) => marks.drawEvent(painter, CENTRE)];

/** @param {Painter} painter @param {Geometry} geometry @param {MapElement} leak @param {Explanation} explanation */
function drawLeakAndReadings(painter, geometry, leak, { sensors, readings }) {
  if (isLink(leak)) painter.lines([leak], { colour: painter.palette.covered, width: painter.widthOf(leak) + 3 });
  marks.drawEvent(painter, [leak]);
  marks.elements(geometry.siteById, sensors).forEach((sensor, index) => {
    if (!readings[index] && sensors.length > FEW_SENSORS) return;
    painter.label(sensor.at, readingText(geometry.level.rule, readings[index]), { colour: painter.palette.fixture, size: 13 });
  });
}
