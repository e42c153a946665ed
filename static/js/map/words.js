// What the map's elements and a score's parts are called.
import { money, number, say } from "../lib/format.js";
import { wholePercent } from "../lib/units.js";
import { isLink } from "./geometry.js";

/** @import {Geometry, MapElement} from "./geometry.js" */
/** @import {PartWords, Rule} from "../rules/rule.js" */
/** @typedef {PartWords & ReturnType<PartWords["show"]>} Part */

/** A part from 0 to 100, of which more is better. @type {PartWords["show"]} */
export const asGain = (value) => ({ text: wholePercent(value / 100), share: value / 100 });
/** A part from 0 to 1, of which less is better. @type {PartWords["show"]} */
export const asCost = (value) => ({ text: wholePercent(value), share: value, isCost: true });
/** @type {PartWords["show"]} */
export const asCount = (value) => ({ text: number(value) });

/**
 * A score's parts, named and formatted. One without words shows its key.
 * @param {Rule} rule
 * @param {Record<string, number>} parts
 * @returns {Part[]}
 */
export function partsOf(rule, parts) {
  return Object.entries(parts).map(([name, value]) => {
    const words = rule.parts[name] ?? { label: name, meaning: "", show: asCount };
    return { ...words, ...words.show(value) };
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
  if (!/^\d+$/.test(name))
    return name.replace(DMA_TAG, (_, digits) => say(gettext("District %(number)s"), { number: digits }));
  const isBesideDmas = geometry.districts.some((district) => DMA_TAG.test(district.name));
  return say(isBesideDmas ? gettext("Side area %(number)s") : gettext("District %(number)s"), { number: name });
}

/** Short facts about an element. @param {Geometry} geometry @param {MapElement} element @param {string} [outcomes] */
export function factsOf(geometry, element, outcomes = "") {
  const [site, target] = [geometry.siteIndex.get(element), geometry.targetIndex.get(element)];
  const facts = [geometry.districts.length ? districtName(geometry, element.district) : ""];
  if (isLink(element)) {
    if (element.kind === "pipe") facts.push(`${number(element.length)} m, ⌀ ${number(element.diameter)} mm`);
    if (element.closed) facts.push(gettext("Closed"));
  } else if (element.kind === "junction") {
    facts.push(say(gettext("Pressure: %(metres)s m"), { metres: number(element.pressure, 1) }));
  }
  if (site !== undefined && geometry.level.rule) {
    const shade = geometry.shadeTexts?.[site] ?? `${number(100 * geometry.siteShades[site])}/100`;
    facts.push(`${geometry.rule.words.shade}: ${shade}`);
    if (geometry.blocked.has(element.id)) facts.push(gettext("Blocked site"));
    else if (geometry.installed.has(element.id)) facts.push(gettext("Sensor already installed"));
    else if (geometry.level.budget !== null) facts.push(money(geometry.cost([element.id])));
  }
  if (target !== undefined && outcomes) facts.push(geometry.rule.words.outcomes[Number(outcomes[target])]);
  return facts.filter(Boolean);
}
