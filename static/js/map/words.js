// What the map's colours and elements are called. A rule can have its own words for the colours.
import { money, number, say } from "../lib/format.js";
import { isLink } from "./geometry.js";

/** @import {Geometry, MapElement} from "./geometry.js" */
/** @typedef {{score: string, outcomes: [string, string, string], shade: string}} RuleWords Outcomes go unseen, mistaken, covered. */

/** @param {string} rule @returns {RuleWords} */
export function ruleWords(rule) {
  const sensitivity = gettext("Sensitivity to leaks");
  const [unseen, mistaken] = [gettext("Leak not noticed"), gettext("Leak noticed, but mistaken for another")];
  /** @type {RuleWords} */
  const classic = { score: gettext("of leaks located"), outcomes: [unseen, mistaken, gettext("Leak located")], shade: sensitivity };
  return RULES[rule]?.(classic) ?? classic;
}

/** @type {Record<string, (classic: RuleWords) => RuleWords>} */
const RULES = {};

/** @param {MapElement} element */
export function nameOf(element) {
  const templates = {
    junction: gettext("Junction %(id)s"),
    tank: gettext("Tank %(id)s"),
    reservoir: gettext("Reservoir %(id)s"),
    pipe: gettext("Pipe %(id)s"),
    pump: gettext("Pump %(id)s"),
    valve: gettext("Valve %(id)s"),
  };
  return say(templates[element.kind], { id: element.id });
}

/** Short facts about an element. @param {Geometry} geometry @param {MapElement} element @param {string} [outcomes] */
export function factsOf(geometry, element, outcomes = "") {
  const words = ruleWords(geometry.level.rule);
  const [site, target] = [geometry.siteIndex.get(element), geometry.targetIndex.get(element)];
  const facts = [element.district];
  if (isLink(element)) {
    if (element.kind === "pipe") facts.push(`${number(element.length)} m, ⌀ ${number(element.diameter)} mm`);
    if (element.closed) facts.push(gettext("Closed"));
  } else if (element.kind === "junction") {
    facts.push(say(gettext("Pressure: %(metres)s m"), { metres: number(element.pressure, 1) }));
  }
  if (site !== undefined && geometry.level.rule) {
    facts.push(`${words.shade}: ${number(100 * geometry.siteShades[site])}/100`);
    if (geometry.blocked.has(element.id)) facts.push(gettext("Blocked site"));
    else if (geometry.installed.has(element.id)) facts.push(gettext("Sensor already installed"));
    else if (geometry.level.budget !== null) facts.push(money(geometry.cost([element.id])));
  }
  if (target !== undefined && outcomes) facts.push(words.outcomes[Number(outcomes[target])]);
  return facts.filter(Boolean);
}
