import { find, pageData } from "../lib/dom.js";
import { liveHall } from "./hall.js";

find("#hall").append(liveHall(pageData("setup")));
