// The attract loop: a bot's games, scored by the server and replayed on the map.
import { api } from "../lib/api.js";
import { fill } from "../lib/dom.js";
import { percent } from "../lib/format.js";
import { loadGeometry, NetworkMap } from "../map/map.js";

/** @import {BotFrame} from "../protocol.js" */

const MOVE_MS = 2200;
const FINAL_MS = 6000;

export class BotShow {
  /** @type {(BotFrame & {words: string, ms: number})[]} */
  #frames = [];
  #index = 0;
  #timer = 0;
  #isPaused = false;
  /** @type {NetworkMap | undefined} */
  #map;

  /** @param {HTMLElement} mapElement @param {HTMLElement} score @param {HTMLElement} caption */
  constructor(mapElement, score, caption) {
    this.mapElement = mapElement;
    this.score = score;
    this.caption = caption;
  }

  /** Does nothing once it has succeeded. */
  async load() {
    if (this.#map) return;
    const [geometry, { games }] = await Promise.all([loadGeometry("/kiosk/map.json"), api("/kiosk/bot/")]);
    this.#map ??= new NetworkMap(this.mapElement, geometry, { interactive: false });
    this.#frames = games.flatMap((/** @type {BotFrame[]} */ game) =>
      game.map((frame, index) => ({
        ...frame,
        words: commentary(game, index),
        ms: index === game.length - 1 ? FINAL_MS : MOVE_MS,
      })),
    );
    if (!this.#isPaused) this.resume();
  }

  pause() {
    this.#isPaused = true;
    clearTimeout(this.#timer);
  }

  resume() {
    clearTimeout(this.#timer);
    this.#isPaused = false;
    if (!this.#map) return;
    const { sensors, outcomes, score, words, ms } = this.#frames[this.#index];
    this.#map.show({ sensors, outcomes });
    fill(this.score, percent(score));
    fill(this.caption, words);
    this.#index = (this.#index + 1) % this.#frames.length;
    this.#timer = setTimeout(() => this.resume(), ms);
  }
}

/** @param {BotFrame[]} game @param {number} index */
function commentary(game, index) {
  const { sensors, score } = game[index];
  if (index === game.length - 1) return gettext("That is the bot's best. Can you beat it?");
  if (!score) return gettext("These are a town's water pipes. The bot places sensors.");
  if (sensors.length === game[index - 1]?.sensors.length) return gettext("A better spot lights up more pipes.");
  return gettext("In the lit pipes, a leak would be found.");
}
