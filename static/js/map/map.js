// A network on a canvas, redrawn at most once a frame. Pages that use it include "map_assets.html".
import { api, loadModule } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { prefersReducedMotion } from "../lib/preferences.js";
import { Backdrop } from "./backdrop.js";
import { distance, Geometry } from "./geometry.js";
import { Painter } from "./painter.js";
import { readPalette } from "./palette.js";
import { drawNetwork, drawSensors } from "./scene.js";
import { COVERED } from "./symbols.js";
import { Viewport } from "./viewport.js";

/** @import {Point} from "./geometry.js" */
/** @import {LevelDocument} from "../protocol.js" */
/** @typedef {(painter: Painter) => boolean | void} Overlay It returns true to be drawn again in the next frame. */

const WAVE_MS = 650;
const MAX_PIXEL_RATIO = 2;
const MOST_LINKS_REDRAWN = 800; // while panning

/** A level's map, with the module of its rule. @param {string} url */
export async function loadGeometry(url) {
  const level = /** @type {LevelDocument} */ (await api(url));
  return new Geometry(level, await loadModule(`rules/${level.rule_script}.js`));
}

export class NetworkMap {
  /** @type {import("./scene.js").Scene} */
  scene = { sensors: [], outcomes: "", shades: null, lightsUpAt: new Map(), landedAt: new Map(), plain: false };
  /** @type {Set<Overlay>} */
  #under = new Set();
  /** @type {Set<Overlay>} */
  #over = new Set();
  #frame = 0;
  #backdrop = new Backdrop();
  /** The scale and size of the last frame, or empty if anything but the view has changed since. */
  #drawnAs = "";
  #lifetime = new AbortController();
  /** @type {Point | undefined} */
  #lastLanding;

  /**
   * `magnify` enlarges lines, symbols and text, for a map that is read from across a hall.
   * @param {HTMLElement} element needs a size of its own @param {Geometry} geometry
   */
  constructor(element, geometry, { interactive = true, magnify = 1 } = {}) {
    this.magnify = magnify;
    this.element = element;
    this.geometry = geometry;
    this.canvas = h("canvas", { class: "map-canvas", "aria-hidden": "true" });
    element.classList.add("map");
    element.append(this.canvas);
    // Browser tests find where a site is drawn through this.
    Object.assign(element, { networkMap: this });
    this.palette = readPalette(element);
    this.viewport = new Viewport(element, geometry.bounds, interactive, () => this.#requestFrame());
    const repaint = () => {
      this.palette = readPalette(element);
      this.redraw();
    };
    document.addEventListener("palettechange", repaint, { signal: this.#lifetime.signal });
  }

  /**
   * Show a placement. What it newly covers lights up outward from the sensor that landed last.
   * @param {{sensors?: string[], outcomes?: string, shades?: string | null}} placement
   */
  show({ sensors = this.scene.sensors, outcomes = this.scene.outcomes, shades = this.scene.shades }) {
    const { scene } = this;
    if (!prefersReducedMotion()) {
      for (const id of sensors.filter((sensor) => !scene.sensors.includes(sensor))) {
        scene.landedAt.set(id, performance.now());
        this.#lastLanding = this.geometry.siteById.get(id)?.at;
      }
      if (outcomes !== scene.outcomes) this.#startWave(outcomes);
    }
    Object.assign(scene, { sensors, outcomes, shades });
    this.redraw();
  }

  /** Draw on the map, under the sensors unless `onTop`. @param {Overlay} overlay @returns {() => void} removes it */
  addOverlay(overlay, { onTop = false } = {}) {
    const layer = onTop ? this.#over : this.#under;
    layer.add(overlay);
    this.redraw();
    return () => {
      layer.delete(overlay);
      this.redraw();
    };
  }

  /** @param {boolean} plain hides outcomes and sensitivities, so that an overlay stands out */
  setPlain(plain) {
    this.scene.plain = plain;
    this.redraw();
  }

  /** A distance on screen in map units. @param {number} pixels */
  reach(pixels) {
    return pixels / this.viewport.view.scale;
  }

  redraw() {
    this.#drawnAs = "";
    this.#requestFrame();
  }

  destroy() {
    this.#lifetime.abort();
    cancelAnimationFrame(this.#frame);
    this.viewport.destroy();
    this.canvas.remove();
  }

  /** @param {string} outcomes */
  #startWave(outcomes) {
    const { targets } = this.geometry;
    const covered = String(COVERED);
    const won = [...targets.keys()].filter(
      (index) => outcomes[index] === covered && this.scene.outcomes[index] !== covered,
    );
    const distances = won.map((index) => distance(targets[index].at, this.#lastLanding ?? targets[0].at));
    const farthest = Math.max(1, ...distances);
    const now = performance.now();
    won.forEach((index, place) => this.scene.lightsUpAt.set(index, now + (WAVE_MS * distances[place]) / farthest));
  }

  #requestFrame() {
    if (!this.#lifetime.signal.aborted) this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  /** @param {CanvasRenderingContext2D} context @param {Painter["view"]} view */
  #painter(context, view) {
    return new Painter(context, this.palette, view, this.geometry.typicalLength * view.scale);
  }

  /** @param {Painter} painter @param {number} ratio @returns {boolean} whether it still moves */
  #drawNetwork(painter, ratio) {
    const { geometry, scene } = this;
    const drawnAs = [painter.view.scale, ...painter.view.size, ratio].join();
    const isOnlyPanned = drawnAs === this.#drawnAs;
    this.#drawnAs = drawnAs;
    if (!isOnlyPanned || geometry.links.length <= MOST_LINKS_REDRAWN) {
      this.#backdrop.forget();
      return drawNetwork(painter, geometry, scene);
    }
    this.#backdrop.draw(painter, ratio, (context, view) => drawNetwork(this.#painter(context, view), geometry, scene));
    return false;
  }

  #draw() {
    this.#frame = 0;
    const { canvas, geometry, scene, magnify } = this;
    const { scale, origin, size } = this.viewport.view;
    const shrunk = (/** @type {Point} */ [x, y]) => /** @type {Point} */ ([x / magnify, y / magnify]);
    const view = { scale: scale / magnify, origin: shrunk(origin), size: shrunk(size) };
    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO) * magnify;
    const [width, height] = view.size.map((side) => Math.round(side * ratio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, ...view.size);
    const painter = this.#painter(context, view);
    const moving = [
      this.#drawNetwork(painter, ratio),
      ...[...this.#under].map((overlay) => overlay(painter)),
      drawSensors(painter, geometry, scene),
      ...[...this.#over].map((overlay) => overlay(painter)),
    ];
    if (moving.includes(true)) this.redraw();
  }
}
