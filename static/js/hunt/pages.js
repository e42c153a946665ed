// The hunt's drawer pages.
import { h, icon } from "../lib/dom.js";
import { say } from "../lib/format.js";
import { distance } from "../map/geometry.js";
import { elementList } from "../play/sites.js";
import { targetsNamed } from "./marks.js";
import { matchText } from "./readings.js";
import { placeNames } from "./result.js";

/** @import {DrawerPage} from "../play/drawer.js" */
/** @import {HuntView, Wish} from "./hunt.js" */
/** @import {LevelDocument} from "../protocol.js" */

/**
 * The map as a list, nearest first to a sensor or to the best test: a screen reader's way of pointing.
 * @param {HuntView} view
 * @returns {DrawerPage}
 */
export const placesPage = (view) => ({
  name: "places",
  title: gettext("List of places"),
  render() {
    const { geometry, gauges } = view;
    const best = view.state.trials.toSorted((a, b) => b.fit - a.fit)[0];
    const anchors = [
      ...targetsNamed(geometry, best?.places.slice(0, 1) ?? []).map(({ at }) => ({
        at,
        label: gettext("Nearest to your best test"),
      })),
      ...gauges.sites.map((id) => ({
        at: geometry.siteById.get(id)?.at,
        label: say(gettext("Nearest to sensor %(sensor)s"), { sensor: gauges.letter(id) }),
      })),
    ];
    const holder = h("div");
    const order = h(
      "select",
      { "aria-label": gettext("Order"), hidden: !anchors.length, onchange: draw },
      ...anchors.map(({ label }) => h("option", {}, label)),
    );
    function draw() {
      const from = anchors[order.selectedIndex]?.at ?? geometry.targets[0].at;
      const places = geometry.targets.toSorted((a, b) => distance(a.at, from) - distance(b.at, from));
      /** @type {Parameters<typeof elementList>[2]} */
      const onPick = (place) => {
        view.pick(place);
        list.refresh();
      };
      const list = elementList(/** @type {any} */ (view), places, onPick, ({ id }) => view.chosen.includes(id));
      holder.replaceChildren(list.element);
    }
    draw();
    return h("div", { class: "stack tight" }, order, holder);
  },
});

/** @param {HuntView} view @returns {DrawerPage} */
export const testsPage = (view) => ({
  name: "tests",
  title: gettext("Your tests"),
  render() {
    const rows = view.state.trials
      .toSorted((a, b) => b.fit - a.fit)
      .map((trial) => {
        const match = h("small", {}, say(gettext("Match: %(match)s."), { match: matchText(trial) }));
        return h(
          "li",
          {},
          h(
            "button",
            { class: "button quiet", onclick: () => view.choose(trial.places) },
            h("span", {}, placeNames(view.geometry, trial.places), match),
          ),
        );
      });
    return rows.length
      ? h("ul", { class: "element-list plain" }, ...rows)
      : h("p", { class: "empty" }, gettext("Mark a place and test it. Your tests gather here, the best first."));
  },
});

/**
 * Starts a hunt, after asking which one if the level has several kinds.
 * @param {LevelDocument} level
 * @param {import("../play/drawer.js").Drawer} drawer
 * @param {(wish: Wish) => unknown} onStart
 */
export function chooseHunt(level, drawer, onStart) {
  if (level.most_leaks > 1 || level.has_biased_meter) drawer.open(variantsPage(level, onStart));
  else onStart({});
}

/** @param {LevelDocument} level @param {(wish: Wish) => unknown} onStart @returns {DrawerPage} */
const variantsPage = (level, onStart) => ({
  name: "hunt",
  title: gettext("Choose your hunt"),
  render() {
    const biased = h("input", { type: "checkbox" });
    const buttons = Array.from({ length: level.most_leaks }, (_, index) => index + 1).map((leaks) => {
      const label = say(ngettext("%(count)s leak", "%(count)s leaks", leaks), { count: leaks });
      return h(
        "button",
        { class: "button primary", onclick: () => onStart({ leaks, biased: biased.checked }) },
        icon("drop"),
        label,
      );
    });
    return h(
      "div",
      { class: "stack tight" },
      level.has_biased_meter && h("label", {}, biased, gettext("One meter is faulty")),
      h("div", { class: "hunt-actions" }, ...buttons),
    );
  },
});
