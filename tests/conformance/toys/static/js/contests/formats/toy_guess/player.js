import { api } from "../../../lib/api.js";
import { fill, h } from "../../../lib/dom.js";

/** @type {import("../format.js").PlayerPart} */
export default {
  viewKey: (_contest, round, phase) => phase === "running" && `guess ${round.id}`,
  async mount(root, contestId) {
    const input = h("input", { type: "number", "aria-label": "Pipes" });
    const onclick = () => api(`/contests/${contestId}/play/guess/`, { guess: input.valueAsNumber });
    fill(root, h("div", {}, input, h("button", { class: "button", onclick }, "Guess")));
    return { update() {}, destroy: () => fill(root) };
  },
};
