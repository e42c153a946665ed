// What the sensors read, in numbers and words, and what a test says about where to look. No DOM here.
import { percent } from "../lib/format.js";

/** @import {Clues, Trial} from "../protocol.js" */

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const EXACT = 1 - 1e-9;

/** @param {Trial} trial */
export const isExact = (trial) => trial.fit >= EXACT;

/** Rounded down, so that only the very readings show 100%. @param {Trial} trial */
export const matchText = (trial) =>
  isExact(trial) ? percent(100, 0) : percent(Math.floor(Math.max(0, trial.fit) * 1000) / 10);

/** The sensors get letters, loudest first: A is always the one to look at first. */
export class Gauges {
  /** @param {Clues} clues @param {import("../rules/rule.js").Hunt} hunt the rule's part */
  constructor(clues, hunt) {
    this.clues = clues;
    this.hunt = hunt;
    this.scale = hunt.scale(clues);
    this.sites = Object.keys(clues.readings).sort(
      (a, b) => this.strength(clues.readings[b]) - this.strength(clues.readings[a]),
    );
    this.loudest = this.sites.length ? this.strength(clues.readings[this.sites[0]]) : 0;
  }

  /** @param {string} site */
  letter(site) {
    const index = this.sites.indexOf(site);
    return `${ALPHABET[index % ALPHABET.length]}${Math.floor(index / ALPHABET.length) || ""}`;
  }

  /** How loud a reading is. @param {number | null} value null for a silent sensor */
  strength(value) {
    return value === null ? 0 : this.scale.strength(value);
  }

  /** @param {number | null} value */
  text(value) {
    return value === null ? gettext("silent") : this.scale.text(value);
  }

  /**
   * The sensor at which a test and the real readings differ most, and by how much the real one is louder.
   * @param {Trial} trial
   */
  widestGap(trial) {
    const gaps = this.sites.map((site) => ({
      site,
      gap: this.strength(this.clues.readings[site]) - this.strength(trial.readings[site]),
    }));
    return gaps.toSorted((a, b) => Math.abs(b.gap) - Math.abs(a.gap))[0];
  }

  /** The largest difference between a test and the real readings, as advice. @param {Trial} trial */
  advice(trial) {
    if (trial.places.length < this.clues.digs)
      return gettext("Bars that fall short may belong to the leaks that you have not marked yet.");
    if (isExact(trial)) {
      return this.clues.noticed
        ? gettext("The readings are the same. Dig here, unless another place looks just the same to your sensors.")
        : gettext("Your sensors would not notice it here either, so it could be here.");
    }
    return this.hunt.advice(this, trial, this.widestGap(trial));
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
