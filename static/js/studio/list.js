import { find } from "../lib/dom.js";
import { acceptUploads } from "./upload.js";

acceptUploads(find("#upload"), (url) => location.assign(url));
