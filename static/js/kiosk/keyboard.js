// A keyboard on the screen, since a kiosk may have none and the system's own has ways out.
import { h, icon } from "../lib/dom.js";

/** @type {Record<string, string[]>} */
const LAYOUTS = {
  en: ["1234567890", "QWERTYUIOP", "ASDFGHJKL", "ZXCVBNM-"],
  de: ["1234567890", "QWERTZUIOPÜ", "ASDFGHJKLÖÄ", "YXCVBNMß-"],
};

/** Each word begins with a capital, so there is no shift key. @param {HTMLInputElement} input */
export function keyboardFor(input) {
  /** @param {string} value */
  function write(value) {
    input.value = value.slice(0, input.maxLength);
    input.dispatchEvent(new Event("input"));
  }
  /** @param {string} letter */
  const type = (letter) => write(input.value + (/(^|[ -])$/.test(input.value) ? letter : letter.toLowerCase()));
  // A keyboard's user types into the field, and should not have to tab through these.
  /** @param {string} kind @param {() => void} onclick @param {string | Node} face @param {string} [label] */
  const key = (kind, onclick, face, label) =>
    h("button", { class: `button ${kind}`, tabindex: -1, "aria-label": label, onclick }, face);
  const rows = (LAYOUTS[document.documentElement.lang] ?? LAYOUTS.en).map((row) =>
    [...row].map((letter) => key("", () => type(letter), letter)),
  );
  const erase = key(
    "wide",
    () => write([...input.value].slice(0, -1).join("")),
    icon("back"),
    gettext("Delete the last letter"),
  );
  rows.push([key("space", () => type(" "), gettext("Space")), erase]);
  return h(
    "div",
    { class: "kiosk-keyboard", role: "group", "aria-label": gettext("Keyboard") },
    ...rows.map((keys) => h("div", {}, ...keys)),
  );
}
