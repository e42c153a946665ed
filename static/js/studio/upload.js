// Choosing or dropping a file. A file past the limit is refused before it is sent.
import { api } from "../lib/api.js";
import { fill, find, h } from "../lib/dom.js";
import { say } from "../lib/format.js";

/** @param {HTMLElement} zone @param {(url: string) => void} onDone @param {() => Promise<unknown>} [before] */
export function acceptUploads(zone, onDone, before) {
  const input = /** @type {HTMLInputElement} */ (find("input", zone));
  const status = find(".upload-status", zone);
  const { url = "", networkLimit, levelLimit } = zone.dataset;
  let busy = false;

  /** @param {File | undefined} file */
  async function send(file) {
    if (!file || busy) return;
    busy = true;
    try {
      const limit = Number(levelLimit && /\.(ssplevel|zip)$/i.test(file.name) ? levelLimit : networkLimit);
      if (file.size > limit * 1e6)
        throw new Error(say(gettext("The file is larger than the limit of %(limit)s MB."), { limit }));
      const reading = say(gettext("Reading %(file)s…"), { file: file.name });
      fill(status, h("p", {}, reading), h("progress", { "aria-label": reading }));
      const body = new FormData();
      body.append("file", file);
      await before?.();
      onDone(/** @type {import("../protocol.js").DraftAddress} */ (await api(url, body)).url);
    } catch (error) {
      fill(
        status,
        h("p", { class: "notice error" }, h("strong", {}, file.name), h("br"), /** @type {Error} */ (error).message),
      );
    } finally {
      busy = false;
      input.value = ""; // or the same file, put right, could not be chosen again
    }
  }

  input.addEventListener("change", () => send(input.files?.[0]));
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("hovered");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("hovered"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("hovered");
    send(event.dataTransfer?.files[0]);
  });
}
