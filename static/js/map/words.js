// What the map's colours and elements are called. A rule can have its own words for the colours.
import { money, number, say } from "../lib/format.js";
import { head, wholePercent } from "../lib/units.js";
import { isLink } from "./geometry.js";

/** @import {Geometry, MapElement} from "./geometry.js" */
/** @typedef {[unseen: string, mistaken: string, covered: string]} ByOutcome */
/** @typedef {{score: string, outcomes: ByOutcome, verdicts: ByOutcome, shade: string, sensor: string}} RuleWords A verdict is an outcome in a word or two. */
/** @typedef {{name: string, label: string, text: string, meaning: string, share?: number, isCost?: boolean}} Part `share` fills a bar. */

/** @param {string} rule @returns {RuleWords} */
export function ruleWords(rule) {
  /** @type {RuleWords} */
  const classic = {
    score: gettext("of leaks located"),
    outcomes: [gettext("Leak not noticed"), gettext("Leak noticed, but mistaken for another"), gettext("Leak located")],
    verdicts: [gettext("not noticed"), gettext("mistaken"), gettext("located")],
    shade: gettext("Sensitivity to leaks"),
    sensor: gettext("Your sensor"),
  };
  return { ...classic, ...RULES[rule]?.(classic) };
}

/** @type {Record<string, (classic: RuleWords) => Partial<RuleWords>>} */
const RULES = {
  spudu: () => ({ shade: gettext("Restlessness of the pressure") }),
  field: ({ outcomes, verdicts }) => ({
    score: gettext("of leaks found by the crew"),
    outcomes: [outcomes[0], gettext("Leak noticed, but the crew may search too far off"), gettext("Leak found by the crew")],
    verdicts: [verdicts[0], verdicts[1], gettext("found")],
  }),
  entropy: ({ outcomes, verdicts }) => ({
    score: gettext("for sensitivity and spread"),
    outcomes: [outcomes[0], gettext("Leak felt faintly"), gettext("Leak felt at least half as well as any site could")],
    verdicts: [verdicts[0], gettext("faint"), gettext("well felt")],
  }),
  flow: ({ outcomes }) => ({
    score: gettext("chance to dig right first time"),
    outcomes: [outcomes[0], gettext("Leak shares its readings with others"), gettext("Leak has readings of its own")],
    shade: gettext("Leaks that a meter here would notice"),
    sensor: gettext("Your flow meter"),
  }),
  contamination: () => ({
    score: gettext("protection"),
    outcomes: [gettext("Source never caught"), gettext("Source caught at some starting hours"), gettext("Source always caught")],
    verdicts: [gettext("never caught"), gettext("sometimes caught"), gettext("always caught")],
    shade: gettext("Contaminations that pass here"),
  }),
};

/** A score's parts, named and formatted. @param {Record<string, number>} parts @returns {Part[]} */
export function partsOf(parts) {
  const gain = (/** @type {number} */ value) => ({ text: wholePercent(value / 100), share: value / 100 });
  const cost = (/** @type {number} */ value) => ({ text: wholePercent(value), share: value, isCost: true });
  const count = (/** @type {number} */ value) => ({ text: number(value) });
  /** @type {Record<string, [string, string, (value: number) => {text: string}]>} */
  const known = {
    sigma: [gettext("Mean swing at your sensors"), gettext("The standard deviation of their pressure. Lower is calmer."), (value) => ({ text: `±${head(value)}` })],
    seen: [gettext("Leaks noticed"), gettext("Leaks whose drop is larger than the sensors' error."), gain],
    sensitivity: [gettext("Sensitivity"), gettext("How strongly leaks are felt, against a sensor at every site."), gain],
    spread: [gettext("Spread"), gettext("How evenly all leaks are felt."), gain],
    entries: [gettext("Different readings"), gettext("Each one raises the score."), count],
    largest_group: [gettext("Largest group"), gettext("The most junctions that share one reading."), count],
    bs: [gettext("Blind spot"), gettext("Events that no sensor catches. Lower is better."), cost],
    cc: [gettext("Consumption"), gettext("Contaminated water drawn before the first alarm. Lower is better."), cost],
    le: [gettext("Localisation"), gettext("Sensors that stay silent in an event that is caught. Lower is better."), cost],
  };
  return Object.entries(parts).map(([name, value]) => {
    const [label, meaning, show] = known[name] ?? [name, "", count];
    return { name, label, meaning, ...show(value) };
  });
}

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

const DMA_TAG = /^DMA ?(\d+)$/;

/**
 * Players know "DMA1" as District 1. Districts without a tag are numbered too, so beside DMAs they need another word.
 * @param {Geometry} geometry @param {string} name
 */
export function districtName(geometry, name) {
  if (!/^\d+$/.test(name)) return name.replace(DMA_TAG, (_, digits) => say(gettext("District %(number)s"), { number: digits }));
  const isBesideDmas = geometry.districts.some((district) => DMA_TAG.test(district.name));
  return say(isBesideDmas ? gettext("Side area %(number)s") : gettext("District %(number)s"), { number: name });
}

/** Short facts about an element. @param {Geometry} geometry @param {MapElement} element @param {string} [outcomes] */
export function factsOf(geometry, element, outcomes = "") {
  const words = ruleWords(geometry.level.rule);
  const [site, target] = [geometry.siteIndex.get(element), geometry.targetIndex.get(element)];
  const facts = [geometry.districts.length ? districtName(geometry, element.district) : ""];
  if (isLink(element)) {
    if (element.kind === "pipe") facts.push(`${number(element.length)} m, ⌀ ${number(element.diameter)} mm`);
    if (element.closed) facts.push(gettext("Closed"));
  } else if (element.kind === "junction") {
    facts.push(say(gettext("Pressure: %(metres)s m"), { metres: number(element.pressure, 1) }));
  }
  if (site !== undefined && geometry.level.rule) {
    const { sigmas } = geometry.level;
    facts.push(`${words.shade}: ${sigmas ? `±${head(sigmas[site])}` : `${number(100 * geometry.siteShades[site])}/100`}`);
    if (geometry.blocked.has(element.id)) facts.push(gettext("Blocked site"));
    else if (geometry.installed.has(element.id)) facts.push(gettext("Sensor already installed"));
    else if (geometry.level.budget !== null) facts.push(money(geometry.cost([element.id])));
  }
  if (target !== undefined && outcomes) facts.push(words.outcomes[Number(outcomes[target])]);
  return facts.filter(Boolean);
}
