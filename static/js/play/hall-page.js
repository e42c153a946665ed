import { find, pageData } from "../lib/dom.js";
import { liveHall } from "./hall.js";

find("#hall").append(liveHall(pageData("setup")));
document.querySelector(".hall-levels [aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });
