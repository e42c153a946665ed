import { h, icon } from "../lib/dom.js";

/** Zoom buttons, to put beside a map's element. @param {import("./map.js").NetworkMap} map */
export function zoomControls({ viewport }) {
  /** @param {string} symbol @param {string} label @param {() => void} onclick */
  const button = (symbol, label, onclick) =>
    h(
      "button",
      { type: "button", class: `button square zoom-${symbol}`, "aria-label": label, title: label, onclick },
      icon(symbol),
    );
  return h(
    "div",
    { class: "map-controls" },
    button("plus", gettext("Zoom in"), () => viewport.zoomBy(0.7)),
    button("minus", gettext("Zoom out"), () => viewport.zoomBy(-0.7)),
    button("fit", gettext("Show the whole map"), () => viewport.fit()),
  );
}
