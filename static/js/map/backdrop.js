// A picture of the network, larger than the screen. Panning slides it, which costs the same for any number of pipes.

/** @import {Painter} from "./painter.js" */
/** @typedef {Painter["view"]} View */

const MARGIN = 300;

export class Backdrop {
  #canvas = document.createElement("canvas");
  /** @type {View | undefined} */
  #view;

  forget() {
    this.#view = undefined;
  }

  /**
   * @param {Painter} painter @param {number} ratio device pixels for each of the page's
   * @param {(context: CanvasRenderingContext2D, view: View) => void} paint
   */
  draw({ context, view }, ratio, paint) {
    const offset = (/** @type {View} */ kept) => [0, 1].map((axis) => view.origin[axis] - kept.origin[axis]);
    if (!this.#view || offset(this.#view).some((shift) => shift > 0 || shift < -2 * MARGIN)) {
      const [[x, y], [width, height]] = [view.origin, view.size];
      this.#view = {
        scale: view.scale,
        origin: [x + MARGIN, y + MARGIN],
        size: [width + 2 * MARGIN, height + 2 * MARGIN],
      };
      [this.#canvas.width, this.#canvas.height] = this.#view.size.map((side) => Math.round(side * ratio));
      const own = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
      own.scale(ratio, ratio);
      paint(own, this.#view);
    }
    // Whole device pixels keep thin lines sharp.
    const [left, top] = offset(this.#view).map((shift) => Math.round(shift * ratio) / ratio);
    context.drawImage(this.#canvas, left, top, this.#canvas.width / ratio, this.#canvas.height / ratio);
  }
}
