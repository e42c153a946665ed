// Measurements in the unit that suits their size.
import { percent, say } from "./format.js";

const formats = [0, 1, 2].map(
  (digits) => new Intl.NumberFormat(document.documentElement.lang, { maximumFractionDigits: digits }),
);
const precise = new Intl.NumberFormat(document.documentElement.lang, { maximumSignificantDigits: 4 });

/** @param {number} value @param {0 | 1 | 2} digits at most */
const short = (value, digits) => formats[digits].format(value || 0).replace("-", "−");

/** A pressure, as a height of water. @param {number} metres */
export function head(metres) {
  const size = Math.abs(metres);
  if (size >= 1) return `${short(metres, size < 100 ? 2 : 0)}\u00a0m`;
  return size >= 0.01 || !size ? `${short(metres * 100, 1)}\u00a0cm` : `${short(metres * 1000, 1)}\u00a0mm`;
}

/** @param {number} litresPerSecond */
export const flow = (litresPerSecond) => `${short(litresPerSecond, 2)}\u00a0L/s`;

/** In a unit that this page knows nothing about. @param {number} value @param {string} unit */
export const amount = (value, unit) => `${precise.format(value || 0)}\u00a0${unit}`.trim();

/** @param {number} count */
export const hours = (count) => `${short(count, 1)}\u00a0h`;

/** @param {number} metres */
export const length = (metres) => `${short(metres, 0)}\u00a0m`;

/** @param {number} count */
export const litres = (count) => say(gettext("%(count)s litres"), { count: short(count, 0) });

/** @param {number} share from 0 to 1 */
export const wholePercent = (share) => percent(100 * share, 0);
