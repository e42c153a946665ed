// What each step of a hint is called, and what its answer says.
import { number, say } from "../lib/format.js";
import { districtName } from "../map/words.js";

/** @import {Geometry} from "../map/geometry.js" */
/** @typedef {{advice: any, is_district?: boolean, total?: number, missed?: string[], points?: number, gain?: number}} Answer */

export const [TIP, AREA, WEAKEST, MOVE] = [1, 2, 3, 4];

/** @param {number} step */
export const stepTitle = (step) => [gettext("A tip"), gettext("Where to look"), gettext("Your weakest sensor"), gettext("The best single move")][step - 1];

/** @param {string} rule @returns {Record<string, string>} */
function tips(rule) {
  const common = {
    "first-sensor": gettext("Start anywhere. You can move a sensor as often as you like, and the map shows what it changes."),
    "use-more": gettext("You can still place a sensor, and there is a site where it would raise your score."),
    "idle-sensor": gettext("One of your sensors says little that the others do not. Neighbours read alike, so give each its own part of the network."),
    "reach-unseen": gettext("Most of the leaks that you miss are not noticed at all. Tanks and pumps hide one zone from another, so put a sensor where the map is still grey."),
    "tell-apart": gettext("Your sensors notice most leaks, but confuse them. Two leaks differ only if the sensors feel them in different proportions, so try far ends on opposite sides."),
    "nothing-missed": gettext("You miss nothing. Can you do it with fewer sensors?"),
    "avoid-noise": gettext("One of your sensors sits where the pressure is restless, and that costs you pipes. A calm junction nearby may do better."),
    "seek-sensitivity": gettext("Sensitivity is your weaker half. Look for junctions that feel large drops which your other sensors miss."),
    "spread-out": gettext("Spread is your weaker half: a few leaks are loud and the rest are faint. Move a sensor to where the pipes are pale."),
    "meter-loops": gettext("One of your meters is on a branch, where it only says yes or no. In a loop the water divides, and each leak gives its own share."),
    "go-downstream": gettext("The blind spot costs you most. A sensor only sees what flows towards it, so go downstream, where many paths meet."),
    "catch-early": gettext("Consumption costs you most. Put a sensor just upstream of the large consumers, so that the alarm comes before they draw."),
    "share-paths": gettext("Localisation costs you most: in a typical event most of your sensors stay silent. Put them along shared paths, so that several sound."),
  };
  if (rule !== "flow") return common;
  return {
    ...common,
    "reach-unseen": gettext("Most of the leaks that you miss pass no meter at all. A meter near the supply notices everything behind it."),
    "tell-apart": gettext("Your meters notice most leaks, but many read alike. Put one inside the largest group, so that it splits in two."),
  };
}

/** @returns {Record<string, string>} */
const compass = () => ({
  "north-west": gettext("the north-west"),
  north: gettext("the north"),
  "north-east": gettext("the north-east"),
  west: gettext("the west"),
  centre: gettext("the centre"),
  east: gettext("the east"),
  "south-west": gettext("the south-west"),
  south: gettext("the south"),
  "south-east": gettext("the south-east"),
});

/** @param {Geometry} geometry @param {number} step @param {Answer} answer */
export function answerSentence(geometry, step, answer) {
  if (step === TIP) return tips(geometry.level.rule)[answer.advice];
  if (step === AREA) return areaSentence(geometry, answer);
  return step === WEAKEST ? weakestSentence(answer) : moveSentence(answer);
}

/** @param {Geometry} geometry @param {Answer} answer */
function areaSentence(geometry, { advice, is_district: isDistrict, missed = [], total }) {
  if (advice === null) return gettext("No part of the map needs attention: you miss nothing.");
  const values = { area: isDistrict ? districtName(geometry, advice) : compass()[advice], missed: missed.length, total };
  return say(gettext("Look at %(area)s: you miss %(missed)s of its %(total)s places, more than anywhere else."), values);
}

/** @param {Answer} answer */
function weakestSentence({ advice: site, points = 0 }) {
  const values = { site, points: number(Math.abs(points), 1) };
  if (Math.abs(points) < 0.05) return say(gettext("The sensor at %(site)s adds nothing to your score."), values);
  if (points < 0) return say(gettext("The sensor at %(site)s does harm: you would gain %(points)s points without it."), values);
  return say(gettext("The sensor at %(site)s adds least: %(points)s points."), values);
}

/** @param {Answer} answer */
function moveSentence({ advice, gain = 0 }) {
  if (advice === null) return gettext("No single move raises your score. To get further, you would have to change two sensors or more.");
  const values = { ...advice, gain: number(gain, gain < 0.05 ? 3 : 1) };
  if (advice.remove === null) return say(gettext("Add a sensor at %(add)s to gain %(gain)s points."), values);
  if (advice.add === null) return say(gettext("Remove the sensor at %(remove)s to gain %(gain)s points."), values);
  return say(gettext("Move the sensor from %(remove)s to %(add)s to gain %(gain)s points."), values);
}
