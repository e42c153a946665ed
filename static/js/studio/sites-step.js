// Blocked sites, installed sensors, costs and the budget.
import { fill, h, icon } from "../lib/dom.js";
import { money, say } from "../lib/format.js";
import { nameOf } from "../map/words.js";
import { elementList } from "../play/sites.js";
import { choiceCard, numberField, settingField } from "./fields.js";

/** @import {MapElement} from "../map/geometry.js" */
/** @import {Draft} from "./draft.js" */
/** @import {Picker, DraftMap} from "./draft-map.js" */
/** @typedef {"blocked" | "installed" | "costs"} Mark */

/** @param {HTMLElement} section @param {Draft} draft @param {DraftMap} draftMap @returns {Picker} */
export function sitesStep(section, draft, draftMap) {
  /** @type {Mark} */
  let tool = "blocked";
  let price = 2 * draft.settings.default_cost;

  /** @param {Mark} mark @returns {string[]} */
  const marked = (mark) => (mark === "costs" ? Object.keys(draft.settings.costs) : draft.settings[mark]);
  /** @param {MapElement} site */
  const hasMark = ({ id }) => marked(tool).includes(id) && (tool !== "costs" || draft.settings.costs[id] === price);

  /** A site has one mark at most. @param {MapElement[]} sites @param {Mark | undefined} mark */
  function setMark(sites, mark) {
    const { settings } = draft;
    const ids = new Set(sites.map(({ id }) => id));
    for (const list of /** @type {const} */ (["blocked", "installed"])) {
      settings[list] = [
        ...settings[list].filter((/** @type {string} */ id) => !ids.has(id)),
        ...(mark === list ? ids : []),
      ];
    }
    const others = Object.entries(settings.costs).filter(([id]) => !ids.has(id));
    settings.costs = Object.fromEntries([...others, ...(mark === "costs" ? [...ids].map((id) => [id, price]) : [])]);
    draft.edited();
  }

  /** @param {MapElement} site */
  function describe(site) {
    const { blocked, installed, costs } = draft.settings;
    let mark = Object.hasOwn(costs, site.id) ? money(costs[site.id]) : gettext("Free site");
    if (blocked.includes(site.id)) mark = gettext("Blocked site");
    if (installed.includes(site.id)) mark = gettext("Sensor already installed");
    return `${nameOf(site)}, ${mark}`;
  }

  /** @param {MapElement} site */
  function pick(site) {
    setMark([site], hasMark(site) ? undefined : tool);
    draftMap.announce(describe(site));
  }

  const tools = /** @type {[Mark, string, string, string][]} */ ([
    ["blocked", "close", gettext("Blocked"), gettext("No sensor fits here: private land, a busy road.")],
    [
      "installed",
      "sensor",
      gettext("Installed"),
      gettext("A sensor is already here. It scores, and costs the player nothing."),
    ],
    ["costs", "coin", gettext("Other cost"), gettext("A sensor costs more here, or less.")],
  ]).map(([mark, symbol, label, help]) => {
    const count = h("span", { class: "badge" });
    const onchange = () => {
      tool = mark;
      refresh();
    };
    const attributes = { name: "tool", value: mark, checked: mark === tool, onchange };
    return {
      mark,
      help,
      count,
      card: choiceCard(attributes, icon(symbol, `mark-${mark}`), h("strong", {}, label), count),
    };
  });
  const { budget, default_cost } = draft.setup.numbers;
  const help = h("p", { class: "muted small" });
  const priceField = numberField(
    { ...default_cost, label: gettext("Cost at the sites that you tap"), unit: "€" },
    price,
    (typed) => {
      price = typed ?? 0;
      refresh();
    },
  );
  const noBudget = h(
    "p",
    { class: "notice warning small" },
    gettext("Costs limit nobody until the level has a budget."),
  );
  const clear = h(
    "button",
    { class: "button quiet", onclick: clearMarks },
    icon("trash"),
    gettext("Clear these marks"),
  );
  const listed = h("div");
  const details = h("details", { ontoggle: drawList }, h("summary", {}, gettext("Choose from a list")), listed);
  /** @type {ReturnType<typeof elementList> | undefined} */
  let list;

  function clearMarks() {
    const sites = marked(tool).flatMap((id) => draftMap.geometry.siteById.get(id) ?? []);
    const question = ngettext("Clear %(count)s mark?", "Clear %(count)s marks?", sites.length);
    if (confirm(say(question, { count: sites.length }))) setMark(sites, undefined);
  }

  function drawList() {
    list = details.open ? elementList(draftMap, draftMap.geometry.sites, pick, hasMark) : undefined;
    fill(listed, list?.element);
  }

  function refresh() {
    const sites = new Set(draftMap.geometry.level.sites);
    for (const each of tools) {
      each.count.textContent = String(marked(each.mark).filter((id) => sites.has(id)).length);
      if (each.mark === tool) help.textContent = each.help;
    }
    priceField.hidden = tool !== "costs";
    clear.hidden = !marked(tool).length;
    noBudget.hidden = !marked("costs").length || draft.settings.budget !== null;
    list?.refresh();
  }

  section.append(
    h(
      "p",
      { class: "small" },
      gettext("All of this is optional. Tap a site to mark it, and again to clear it."),
      " ",
      h("span", { class: "with-mouse" }, gettext("Hold Shift and drag to mark an area.")),
    ),
    h(
      "fieldset",
      { class: "stack tight" },
      h("legend", { class: "visually-hidden" }, gettext("Mark")),
      h("div", { class: "choices three" }, ...tools.map(({ card }) => card)),
      help,
    ),
    priceField,
    h(
      "div",
      { class: "pairs" },
      settingField(draft, { ...default_cost, unit: "€" }),
      settingField(draft, { ...budget, unit: "€" }, gettext("Empty for no limit")),
    ),
    noBudget,
    details,
    clear,
  );
  draft.on(["edit"], refresh);
  draft.on(["scope"], () => {
    drawList();
    refresh();
  });
  refresh();
  return {
    choices: () => draftMap.geometry.sites,
    pick,
    describe,
    pickMany: (sites) => setMark(sites, sites.every(hasMark) ? undefined : tool),
  };
}
