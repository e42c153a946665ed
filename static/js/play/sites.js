// The map as a searchable list, which is how a screen reader plays.
import { fill, find, h, icon } from "../lib/dom.js";
import { say } from "../lib/format.js";
import { districtName, factsOf, nameOf } from "../map/words.js";

/** @import {MapElement} from "../map/geometry.js" */
/** @import {Game} from "./game.js" */

const ROWS_AT_ONCE = 40;

/** @param {Game} game @returns {import("./drawer.js").DrawerPage} */
export const sitesPage = (game) => ({
  name: "sites",
  title: gettext("Sites"),
  render(signal) {
    const { geometry, board } = game;
    const shade = (/** @type {MapElement} */ site) => geometry.siteShades[geometry.siteIndex.get(site) ?? 0];
    const placed = (/** @type {MapElement} */ site) => board.sensors.includes(site.id);
    const sites = [...geometry.sites].sort((a, b) => Number(placed(b)) - Number(placed(a)) || shade(b) - shade(a));
    const list = elementList(game, sites, (site) => game.toggleSensor(site.id), placed);
    board.addEventListener("sensors", list.refresh, { signal });
    return list.element;
  },
});

/**
 * A search field over buttons, one for each of these elements.
 * @param {Pick<Game, "geometry" | "map">} game
 * @param {MapElement[]} elements
 * @param {(element: MapElement) => void} onPick
 * @param {(element: MapElement) => boolean} [isPressed]
 * @param {(element: MapElement) => string[]} [moreFacts] told before the usual ones
 */
export function elementList({ geometry, map }, elements, onPick, isPressed, moreFacts = () => []) {
  const label = gettext("Search by name or district");
  const search = h("input", {
    type: "search",
    "aria-label": label,
    placeholder: label,
    oninput: () => draw(ROWS_AT_ONCE),
  });
  const count = h("p", { class: "muted small", role: "status" });
  const list = h("ul", { class: "element-list plain" });
  const more = h("button", { class: "button quiet", onclick: showMore }, gettext("Show more"));
  /** @type {Map<MapElement, HTMLElement>} */
  let buttons = new Map();

  function refresh() {
    for (const [element, button] of buttons) {
      if (isPressed) button.setAttribute("aria-pressed", String(isPressed(element)));
      const facts = [...moreFacts(element), ...factsOf(geometry, element, map.scene.outcomes)];
      find("small", button).textContent = facts.join(" · ");
    }
  }

  /** The keyboard goes on at the first new row. */
  function showMore() {
    const shown = buttons.size;
    draw(shown + ROWS_AT_ONCE);
    [...buttons.values()][shown]?.focus();
  }

  /** @param {MapElement} element */
  function button(element) {
    const onclick = () => {
      map.viewport.reveal(element.at);
      onPick(element);
    };
    return h(
      "button",
      { class: "button quiet", onclick },
      isPressed && icon("sensor"),
      h("span", {}, nameOf(element), " ", h("small")),
    );
  }

  /** @param {number} rows */
  function draw(rows) {
    const squeeze = (/** @type {string} */ text) => text.toLowerCase().replaceAll(" ", "");
    const wanted = squeeze(search.value);
    const found = elements.filter((element) =>
      squeeze(`${nameOf(element)}|${districtName(geometry, element.district)}|${element.district}`).includes(wanted),
    );
    found.sort((a, b) => Number(squeeze(b.id) === wanted) - Number(squeeze(a.id) === wanted));
    buttons = new Map(found.slice(0, rows).map((element) => [element, button(element)]));
    fill(list, ...[...buttons.values()].map((each) => h("li", {}, each)));
    fill(count, say(ngettext("%(count)s match", "%(count)s matches", found.length), { count: found.length }));
    more.hidden = found.length <= rows;
    refresh();
  }

  draw(ROWS_AT_ONCE);
  return { element: h("div", { class: "stack tight" }, search, count, list, more), refresh };
}
