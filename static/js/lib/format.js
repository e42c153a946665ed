// Numbers and sentences in the page's language.
const language = document.documentElement.lang;
/** @type {Map<number, Intl.NumberFormat>} */
const formats = new Map();

/** @param {number} value @param {number} [digits] */
export function number(value, digits = 0) {
  let format = formats.get(digits);
  if (!format) {
    format = new Intl.NumberFormat(language, { minimumFractionDigits: digits, maximumFractionDigits: digits });
    formats.set(digits, format);
  }
  return format.format(value);
}

// German puts a space before it.
const percentSign = new Intl.NumberFormat(language, { style: "percent" }).format(0).replace("0", "");

/** @param {number | null | undefined} score @param {number} [digits] */
export const percent = (score, digits = 1) =>
  score === null || score === undefined ? "–" : number(score, digits) + percentSign;

/** @param {number} change */
export const signed = (change) => `${change < 0 ? "−" : "+"}${number(Math.abs(change), 1)}`;

const euros = new Intl.NumberFormat(language, { style: "currency", currency: "EUR", maximumFractionDigits: 0 });
/** @param {number} amount */
export const money = (amount) => euros.format(amount);

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  const pad = (/** @type {number} */ part) => String(part).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes % 60)}`}:${pad(whole % 60)}`;
}

/** Fill a translated template's `%(name)s` places. @param {string} template @param {Record<string, unknown>} values */
export const say = (template, values) => interpolate(template, values, true);
