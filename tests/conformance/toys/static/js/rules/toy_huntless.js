import nearby from "./toy_nearby.js";

/** @type {import("./rule.js").Rule} */
export default { ...nearby, hunt: null };
