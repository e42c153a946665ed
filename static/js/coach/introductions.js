// A short lesson for each rule: the idea, one event to look at, and how to play well. Any level with the rule gets it.
import { money, say } from "../lib/format.js";
import * as units from "../lib/units.js";

/** @import {Game} from "../play/game.js" */
/** @import {Step} from "./guide.js" */
/** @import {RuleSettings} from "./plugin.js" */
/** @typedef {[title: string, text: string]} Words */
/** @typedef {{idea: Words, place: string, look: string, advice: Words}} Lesson */

/** @returns {Lesson} */
const classic = () => ({
  idea: [gettext("Locate every leak"), gettext("A leak lowers the pressure in a pattern of its own. It is located when no other leak looks the same to your sensors.")],
  place: gettext("Tap a junction. Large red ones feel leaks most."),
  look: gettext("Tap a pipe to spring a leak there, and see what your sensors make of it."),
  advice: [gettext("Spread beats sensitivity"), gettext("Neighbours read alike. Give each zone its own sensors, at its far ends.")],
});

/** @type {Record<string, (settings: RuleSettings) => Lesson>} */
const LESSONS = {
  spudu: () => ({
    ...classic(),
    idea: [gettext("The pressure never holds still"), gettext("People open and close their taps, so each reading is a little off. Here, red means restless, and the jagged junctions are the worst.")],
    place: gettext("Tap a calm, pale junction. The figure under the score shows how much the pressure swings there."),
    advice: [gettext("Calm and far apart"), gettext("The junctions that feel leaks most often feel every tap too. Spread out as before, but step aside from the jagged ones.")],
  }),
  field: ({ accuracy, radius }) => ({
    ...classic(),
    idea: [
      gettext("Real sensors, and a crew"),
      say(gettext("Leaks are small, and sensors can be %(accuracy)s off. But you need not name the very pipe: a crew searches %(radius)s along the pipes."), { accuracy: units.head(accuracy), radius: units.length(radius) }),
    ],
    look: gettext("Tap a pipe to spring a leak there. The broad band shows how far the crew searches."),
    advice: [gettext("First notice, then narrow down"), gettext("A leak is found when all its lookalikes lie inside the band. Sensitive sites notice small leaks, and a second one nearby narrows them down.")],
  }),
  entropy: () => ({
    ...classic(),
    idea: [gettext("Loud, and even"), gettext("Here you need not tell leaks apart. Half of your score is sensitivity: feel them strongly. The other half is spread: feel them all alike.")],
    place: gettext("Tap a large red junction, and watch the two bars."),
    look: gettext("Tap a pipe. Only the sensor that feels its leak most counts."),
    advice: [gettext("Trade one for the other"), gettext("A sensor at a loud dead end lifts sensitivity and lowers spread. One among the pale pipes does the opposite.")],
  }),
  flow: () => ({
    idea: [gettext("Follow the water"), gettext("Now leaks are at junctions, and meters go on pipes. A meter notices a leak when the extra water runs through it.")],
    place: gettext("Tap a pipe. Those with large red diamonds carry water to the most leaks."),
    look: gettext("Tap a junction to see its lean graph: the pipes that bring the water to a leak there."),
    advice: [gettext("Split the groups"), gettext("Junctions with the same number read alike, and each different reading scores. Meters in loops split groups best.")],
  }),
  contamination: () => ({
    idea: [gettext("Something in the water"), gettext("A contaminant can enter at any junction and at any hour. It drifts with the water until it reaches a sensor.")],
    place: gettext("Tap a junction. Large red ones are reached from the most sources."),
    look: gettext("Tap a junction to release a contaminant there, and watch it spread."),
    advice: [gettext("Keep three bars short"), gettext("Blind spot: events that you miss. Consumption: what is drawn before the alarm. Localisation: sensors that stay silent. A further sensor can cost points!")],
  }),
};

/** @param {Game} game @param {import("./inspector.js").Inspector} inspector @param {RuleSettings} settings @returns {Step[]} */
export function introduction({ geometry, board }, inspector, settings) {
  const { idea, place, look, advice } = (LESSONS[geometry.level.rule] ?? classic)(settings);
  /** @param {Words} words @returns {Step} */
  const telling = ([title, text]) => ({ card: () => ({ title, text }) });
  const limits = limitsOf(geometry);
  const placeTitle = geometry.level.site_element === "link" ? gettext("Place a meter") : gettext("Place a sensor");
  return [
    telling(idea),
    ...(limits ? [telling([gettext("Work with what you have"), limits])] : []),
    { card: () => ({ title: placeTitle, text: board.sensors.length ? gettext("The map now shows what your sensors achieve. Add a few more, or go on.") : place }) },
    { inspects: "guided", card: () => ({ title: gettext("See for yourself"), text: inspector.selected ? "" : look }) },
    telling(advice),
  ];
}

/** @param {import("../map/geometry.js").Geometry} geometry */
function limitsOf({ level, blocked, installed }) {
  const sentences = [
    level.budget !== null && say(gettext("You have %(budget)s to spend."), { budget: money(level.budget) }),
    level.budget !== null && Object.keys(level.costs).length > 0 && gettext("Ringed sites are cheap, and boxed ones dear."),
    blocked.size > 0 && gettext("Crosses are blocked."),
    installed.size > 0 && say(ngettext("%(count)s sensor is already installed, and works for you.", "%(count)s sensors are already installed, and work for you.", installed.size), { count: installed.size }),
  ];
  return sentences.filter(Boolean).join(" ");
}
