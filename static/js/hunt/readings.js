// What the sensors read, in numbers and words, and what a test says about where to look. No DOM here.
import { duration, percent, say } from "../lib/format.js";
import * as units from "../lib/units.js";

/** @typedef {Record<string, number | null>} Readings By site; a quality sensor without an alarm reads null. */
/** @typedef {{readings: Readings, unit: string, noticed: boolean, digs: number, biased: boolean}} Clues */
/** @typedef {{places: string[], readings: Readings, fit: number}} Trial */
/** @typedef {"pressure" | "flow" | "quality"} Kind */

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const EXACT = 1 - 1e-9;

/** @param {Clues} clues @returns {Kind} */
const kindOf = ({ unit }) => (unit === "h" ? "quality" : unit === "m" ? "pressure" : "flow");

/** @param {Trial} trial */
export const isExact = (trial) => trial.fit >= EXACT;

/** Rounded down, so that only the very readings show 100%. @param {Trial} trial */
export const matchText = (trial) => (isExact(trial) ? percent(100, 0) : percent(Math.floor(Math.max(0, trial.fit) * 1000) / 10));

/** The sensors get letters, loudest first: A is always the one to look at first. */
export class Gauges {
  /** @param {Clues} clues */
  constructor(clues) {
    this.clues = clues;
    this.kind = kindOf(clues);
    const values = Object.values(clues.readings).filter((value) => value !== null);
    this.firstAlarm = values.length ? Math.min(...values) : 0;
    this.sites = Object.keys(clues.readings).sort((a, b) => this.strength(clues.readings[b]) - this.strength(clues.readings[a]));
    this.loudest = this.sites.length ? this.strength(clues.readings[this.sites[0]]) : 0;
  }

  /** @param {string} site */
  letter(site) {
    const index = this.sites.indexOf(site);
    return `${ALPHABET[index % ALPHABET.length]}${Math.floor(index / ALPHABET.length) || ""}`;
  }

  /** How loud a reading is; an earlier alarm is a louder one. @param {number | null} value */
  strength(value) {
    if (value === null) return 0;
    if (this.kind !== "quality") return Math.abs(value);
    const delay = value - this.firstAlarm;
    return delay < 0 ? 2 - 1 / (1 - delay / 6) : 1 / (1 + delay / 6);
  }

  /** @param {number | null} value */
  text(value) {
    if (value === null) return gettext("silent");
    if (this.kind === "quality") return `${value < this.firstAlarm ? "−" : "+"}${duration(Math.abs(value - this.firstAlarm) * 60)} h`;
    return this.kind === "flow" ? units.flow(value) : units.head(value);
  }

  /** The sensor at which a test and the real readings differ most, and by how much the real one is louder. @param {Trial} trial */
  widestGap(trial) {
    const gaps = this.sites.map((site) => ({ site, gap: this.strength(this.clues.readings[site]) - this.strength(trial.readings[site]) }));
    return gaps.toSorted((a, b) => Math.abs(b.gap) - Math.abs(a.gap))[0];
  }

  /** The largest difference between a test and the real readings, as advice. @param {Trial} trial */
  advice(trial) {
    const { readings } = this.clues;
    if (trial.places.length < this.clues.digs) return gettext("Bars that fall short may belong to the leaks that you have not marked yet.");
    if (isExact(trial)) {
      return this.clues.noticed
        ? gettext("The readings are the same. Dig here, unless another place looks just the same to your sensors.")
        : gettext("Your sensors would not notice it here either, so it could be here.");
    }
    const { site, gap } = this.widestGap(trial);
    const values = { sensor: this.letter(site) };
    const isLouder = gap > 0;
    if (this.kind === "flow") {
      if (!gap || Number(readings[site]) * Number(trial.readings[site]) < 0) return gettext("In your test, water runs the wrong way through a meter. Try its other side.");
      if (!readings[site]) return say(gettext("No extra water really passes meter %(sensor)s. Try a place that is not fed through it."), values);
      return say(isLouder ? gettext("More water really passes meter %(sensor)s. Follow its arrow.") : gettext("Less water really passes meter %(sensor)s. Try further from where its arrow points."), values);
    }
    if (this.kind === "quality") {
      return say(isLouder ? gettext("Sensor %(sensor)s really sounded sooner. Try nearer to it, upstream.") : gettext("Your test reaches sensor %(sensor)s too soon. Try further from it."), values);
    }
    return say(isLouder ? gettext("Sensor %(sensor)s feels the real leak more than your test. Try nearer to it.") : gettext("Sensor %(sensor)s feels the real leak less than your test. Try further from it."), values);
  }
}

/** How the latest test compares with the best one before it. @param {Trial[]} trials */
export function verdict(trials) {
  const [latest, earlier] = [trials[trials.length - 1], trials.slice(0, -1)];
  if (isExact(latest)) return gettext("A perfect match!");
  if (!earlier.length) return latest.fit > 0.9 ? gettext("Warm!") : gettext("Not here.");
  const best = Math.max(...earlier.map(({ fit }) => fit));
  if (latest.fit === best) return gettext("No warmer.");
  return latest.fit > best ? gettext("Warmer!") : gettext("Colder.");
}
