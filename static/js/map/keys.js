// The keyboard on a map: the arrows move a cursor from choice to choice, and Enter takes the one under it.
import { ARROWS, nearest, nextAlong } from "./geometry.js";
import { Tooltip } from "./tooltip.js";

/** @import {MapElement, Point} from "./geometry.js" */
/**
 * @typedef {object} Chooser
 * @property {() => MapElement[]} choices
 * @property {(element: MapElement) => void} pick
 * @property {(element: MapElement) => string} describe for a screen reader
 * @property {(text: string) => void} announce
 */

/** @param {import("./map.js").NetworkMap} map @param {Chooser} chooser */
export function listenToKeys(map, { choices, pick, describe, announce }) {
  const tooltip = new Tooltip(map);
  /** @type {MapElement | undefined} */
  let cursor;
  const position = () => cursor?.at ?? map.geometry.centre;

  /** @param {Point} direction */
  function step(direction) {
    const next = nextAlong(choices(), position(), direction);
    if (!next) announce(gettext("Nothing lies further that way."));
    else moveTo(next);
  }

  /** @param {MapElement | undefined} element */
  function moveTo(element) {
    if (!element) return;
    cursor = element;
    map.viewport.reveal(cursor.at);
    tooltip.show(cursor);
    announce(describe(cursor));
  }

  map.element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) step(ARROWS[event.key]);
    else if (event.key === "+" || event.key === "=") map.viewport.zoomBy(0.5);
    else if (event.key === "-") map.viewport.zoomBy(-0.5);
    else if (event.key !== "Enter" && event.key !== " ") return;
    else if (cursor && choices().includes(cursor)) pick(cursor);
    else moveTo(nearest(choices(), position()));
    event.preventDefault();
  });
  map.element.addEventListener("blur", () => tooltip.show(undefined));
  return tooltip;
}
