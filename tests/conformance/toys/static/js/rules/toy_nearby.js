import { asCount } from "../map/words.js";
import neutral from "./_neutral.js";

/** @type {import("./rule.js").Rule} */
export default {
  ...neutral,
  words: { ...neutral.words, score: "of pipes within earshot" },
  parts: { heard: { label: "Pipes heard", meaning: "Each counts once.", show: asCount } },
  tips: { "listen-apart": "Two sensors need not hear the same pipe." },
};
