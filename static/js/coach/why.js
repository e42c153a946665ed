// "Why not this pipe?": the tool, its card in the panel, and its scene on the map.
import { fill, h, icon } from "../lib/dom.js";
import { say } from "../lib/format.js";
import { addLegendEntries, legend } from "../map/legend.js";
import { COVERED, UNSEEN } from "../map/symbols.js";
import { nameOf, ruleWords } from "../map/words.js";
import { eventEntry, flowScene, lossScene, pressureScene } from "./scenes.js";
import { lossSentence, readingText, whySentence } from "./sentences.js";
import { spreadScene } from "./spread.js";

/** @import {Game} from "../play/game.js" */
/** @import {Explanation, Inspector} from "./inspector.js" */

const MOST_SILENT_NAMED = 3;

/** @param {Game} game @param {Inspector} inspector */
export function addWhy(game, inspector) {
  const { rule } = game.geometry.level;
  const title = h("h2", { tabindex: -1 });
  const body = h("div", { class: "why-body", tabindex: 0, role: "group", "aria-label": gettext("Explanation") });
  const list = listButton(inspector);
  const close = h("button", { class: "button quiet square", "aria-label": gettext("Back to placing sensors"), onclick: leave }, icon("close"));
  const card = h("section", { class: "why", hidden: true }, h("header", {}, title, list, close), body);
  const tool = game.addTool({ icon: "help", label: gettext("Why?"), order: 10, always: true, onClick: toggle });
  tool.setAttribute("aria-pressed", "false");
  game.slots.card.append(card);
  let shown = new AbortController();

  function toggle() {
    if (inspector.manner === "own") return inspector.stop();
    if (!game.isWide) game.drawer.close();
    inspector.start("own");
    title.focus({ preventScroll: true });
  }

  function leave() {
    inspector.stop();
    tool.focus();
  }

  function draw() {
    shown.abort();
    shown = new AbortController();
    const { manner, selected, explanation, loss } = inspector;
    const scene = showScene(inspector, shown.signal);
    const wasChoosingStart = document.activeElement?.matches(".spread select");
    tool.setAttribute("aria-pressed", String(manner === "own"));
    game.root.classList.toggle("inspecting", Boolean(manner) && manner !== "silent");
    card.hidden = !(manner === "own" || (manner === "guided" && selected));
    close.hidden = list.hidden = manner !== "own";
    if (!selected || !scene) {
      fill(title, gettext("Why?"));
      fill(body, h("p", {}, invitation(rule)));
      return manner === "own" && game.announce(invitation(rule));
    }
    const name = loss ? say(gettext("Sensor at %(id)s"), { id: selected.id }) : nameOf(selected);
    const sentence = explanation ? whySentence(rule, explanation) : loss && lossSentence(rule, loss);
    const asSource = loss && game.geometry.targetIndex.has(selected) && h("button", { class: "button", onclick: () => inspector.selectTarget(selected) }, gettext("Start a contamination here"));
    const isBehind = game.root.classList.contains("unscored") && h("p", { class: "muted small" }, gettext("This is about the placement that you last submitted."));
    const isBeyondModel = explanation && runsDry(game.geometry, explanation) && h("p", { class: "muted small" }, gettext("Only a model's pressure can fall this far: a real pipe would run dry first."));
    fill(title, h("span", {}, name), explanation && verdict(rule, explanation));
    fill(body, h("p", { class: "why-sentence" }, sentence), isBehind, scene.controls, asSource, explanation && readings(rule, explanation), isBeyondModel, legend(game.map, scene.key));
    if (wasChoosingStart) body.querySelector("select")?.focus();
    if (manner !== "silent") game.announce(`${name}. ${sentence}`);
  }

  inspector.addEventListener("change", draw);
  game.signal.addEventListener("abort", () => {
    shown.abort();
    game.root.classList.remove("inspecting");
  });
  // In the capturing phase: within a drawer, the same key only closes that drawer.
  const onKey = (/** @type {KeyboardEvent} */ { key, target }) => {
    const inDrawer = target instanceof Node && game.drawer.element.contains(target);
    if (key === "Escape" && inspector.manner === "own" && !inDrawer) leave();
  };
  game.root.addEventListener("keydown", onKey, { capture: true, signal: game.signal });
}

/** @param {Inspector} inspector */
export function listButton(inspector) {
  const label = gettext("Choose from a list");
  return h("button", { class: "button quiet square", "aria-label": label, title: label, onclick: () => inspector.openList() }, icon("search"));
}

/** Draws the selection until the signal ends. @param {Inspector} inspector @param {AbortSignal} signal */
function showScene(inspector, signal) {
  const { selected, explanation, loss, game } = inspector;
  const { geometry, map } = game;
  const { rule } = geometry.level;
  let scene;
  if (selected && loss) scene = lossScene(geometry, selected, loss);
  else if (selected && explanation) {
    if (rule === "contamination") scene = spreadScene(inspector, selected, explanation, signal);
    else scene = (rule === "flow" ? flowScene : pressureScene)(geometry, selected, explanation);
  }
  map.setPlain(Boolean(scene));
  if (!scene) return undefined;
  const event = explanation ? [eventEntry(rule === "contamination" ? gettext("The source") : gettext("The leak"))] : [];
  const removers = [map.addOverlay(scene.under), map.addOverlay(scene.over, { onTop: true }), addLegendEntries(map, [...event, ...scene.key])];
  signal.addEventListener("abort", () => removers.forEach((remove) => remove()));
  return scene;
}

/** @param {Game["geometry"]} geometry @param {Explanation} explanation */
function runsDry({ level, nodes }, { strongest }) {
  return !["flow", "contamination"].includes(level.rule) && nodes.every(({ pressure }) => strongest > pressure);
}

/** @param {string} rule */
function invitation(rule) {
  if (rule === "contamination") return gettext("Select a junction to watch a contaminant spread from there, or a sensor to see what would be lost without it.");
  if (rule === "flow") return gettext("Select a junction to see a leak there, or a meter to see what would be lost without it.");
  return gettext("Select a pipe to see a leak there, or a sensor to see what would be lost without it.");
}

/** @param {string} rule @param {Explanation} explanation */
function verdict(rule, { outcome }) {
  const kind = { [UNSEEN]: "error", [COVERED]: "success" }[outcome] ?? "warning";
  return h("span", { class: `badge ${kind}` }, ruleWords(rule).verdicts[outcome]);
}

/** @param {string} rule @param {Explanation} explanation */
function readings(rule, { sensors, readings: values }) {
  const isSilent = (/** @type {number} */ index) => Number(rule === "contamination" ? values[index] < 0 : !values[index]);
  const chip = (/** @type {string} */ name, /** @type {number} */ index) => h("li", {}, icon("sensor"), `${name}: `, h("strong", {}, readingText(rule, values[index])));
  const order = [...sensors.keys()].sort((a, b) => isSilent(a) - isSilent(b));
  const silent = order.filter(isSilent);
  const areMerged = silent.length > MOST_SILENT_NAMED;
  const items = (areMerged ? order.slice(0, -silent.length) : order).map((index) => chip(sensors[index], index));
  if (areMerged) items.push(chip(say(items.length ? gettext("The other %(count)s") : gettext("All %(count)s"), { count: silent.length }), silent[0]));
  return items.length > 0 && h("ul", { class: "why-readings plain", "aria-label": gettext("What each sensor reads") }, ...items);
}
