// What later features add to every game. Each gets the Game once it is mounted, before its first state.
import { addAchievements } from "../achievements/plugin.js";
import { addCoach } from "../coach/plugin.js";
import { addHunt } from "../hunt/plugin.js";

/** @type {((game: import("./game.js").Game) => void)[]} */
export const plugins = [addCoach, addHunt, addAchievements];
