import { h, setText } from "../../../lib/dom.js";
import { reveal } from "../../projector/results.js";

/** @returns {import("../format.js").ProjectorScene} */
function guessing() {
  const element = h("p", { class: "centrepiece" });
  return { element, update: ({ details }) => setText(element, `Guesses: ${details.guesses}`) };
}

/** @type {import("../format.js").ProjectorPart} */
export default {
  scene: (_contest, phase) =>
    phase === "results" ? { name: "reveal", make: reveal } : { name: "guessing", make: guessing },
};
