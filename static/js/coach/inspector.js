// What the player has selected to have explained, and the server's answer. The card and the guide both show it.
import { api } from "../lib/api.js";
import { toastError } from "../lib/toast.js";
import { elementList } from "../play/sites.js";
import { follow, newestOnly, placementKey } from "./following.js";

/** @import {MapElement} from "../map/geometry.js" */
/** @import {Game} from "../play/game.js" */
/** @import {SensorLoss, TargetExplanation} from "../protocol.js" */
/**
 * @typedef {"own" | "guided" | "silent"} Manner Under the guide it cannot be closed; a silent one leaves the words to
 *   the guide.
 */

/** Fires "change". */
export class Inspector extends EventTarget {
  /** Set while taps select things. @type {Manner | undefined} */
  manner;
  /** @type {MapElement | undefined} */
  selected;
  /** @type {TargetExplanation | undefined} */
  explanation;
  /** @type {SensorLoss | undefined} */
  loss;
  /** @type {Record<string, string> | undefined} */
  #question;
  #newest = newestOnly();

  /** @param {Game} game */
  constructor(game) {
    super();
    this.game = game;
    follow(
      game,
      (state) => placementKey(state.scored_sensors),
      () => this.#refresh(),
    );
  }

  /** The sensors that explanations are about. */
  get sensors() {
    const { geometry, board } = this.game;
    return [...geometry.installed, ...(board.state?.scored_sensors ?? [])].flatMap(
      (id) => geometry.siteById.get(id) ?? [],
    );
  }

  /** @param {Manner} manner */
  start(manner) {
    this.manner = manner;
    const sensors = () => (manner === "own" ? this.sensors : []);
    this.game.setMode({ choices: this.game.geometry.targets, sensors, onPick: (element) => this.select(element) });
    this.#clear();
  }

  stop() {
    if (!this.manner) return;
    this.manner = undefined;
    this.game.setMode(undefined);
    if (this.game.drawer.page?.name === "why") this.game.drawer.close();
    this.#clear();
  }

  /** @param {MapElement} element */
  select(element) {
    if (this.manner === "own" && this.sensors.includes(element)) this.#ask(element, { sensor: element.id });
    else this.selectTarget(element);
  }

  /** @param {MapElement} element @param {string} [start] the hour at which a contamination starts */
  selectTarget(element, start) {
    this.#ask(element, start === undefined ? { target: element.id } : { target: element.id, start });
  }

  /** The map as a list, with what is missed first. */
  openList() {
    const { geometry, board, drawer } = this.game;
    const outcome = (/** @type {MapElement} */ target) =>
      Number(board.state?.outcomes[geometry.targetIndex.get(target) ?? 0]);
    const sensors = this.manner === "own" ? this.sensors : [];
    const elements = [...new Set([...sensors, ...[...geometry.targets].sort((a, b) => outcome(a) - outcome(b))])];
    const onPick = (/** @type {MapElement} */ element) => {
      drawer.close();
      this.select(element);
    };
    drawer.toggle({
      name: "why",
      title: gettext("Choose from a list"),
      render: () => elementList(this.game, elements, onPick).element,
    });
  }

  /** @param {MapElement} element @param {Record<string, string>} question */
  async #ask(element, question) {
    this.#question = question;
    try {
      const reply = await this.#newest(
        api(`/runs/${this.game.setup.run}/explanation/?${new URLSearchParams(question)}`),
      );
      if (this.#question !== question || this.game.signal.aborted) return;
      this.selected = element;
      [this.explanation, this.loss] = "sensor" in reply ? [undefined, reply] : [reply, undefined];
      this.dispatchEvent(new Event("change"));
    } catch (error) {
      toastError(error);
    }
  }

  /** A teammate, the list of sites or Undo can move sensors while something is selected. */
  #refresh() {
    if (!this.selected || !this.#question) return;
    if (this.#question.sensor && !this.sensors.includes(this.selected)) this.#clear();
    else this.#ask(this.selected, this.#question);
  }

  #clear() {
    this.selected = this.explanation = this.loss = this.#question = undefined;
    this.dispatchEvent(new Event("change"));
  }
}
