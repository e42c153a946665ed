// Notices that the visitor has walked away, asks, and then gives up on them.
import { fill, h } from "../lib/dom.js";
import { say } from "../lib/format.js";

const ASK_AFTER_SECONDS = 45;
const ANSWER_SECONDS = 15;

/** @param {() => void} onGone */
export function watchIdleness(onGone) {
  const countdown = h("p", { class: "lead", role: "timer" });
  const stay = h("button", { class: "button gold large" }, gettext("I am still here"));
  const question = gettext("Are you still there?");
  const dialog = h(
    "dialog",
    { "aria-label": question },
    h("div", { class: "stack centred" }, h("h2", {}, question), countdown, stay),
  );
  document.body.append(dialog);
  let activeAt = performance.now();
  for (const type of ["pointerdown", "keydown", "click", "wheel", "input"]) {
    document.addEventListener(type, () => (activeAt = performance.now()), { capture: true, passive: true });
  }
  dialog.addEventListener("click", () => dialog.close()); // its backdrop too
  setInterval(() => {
    const left = Math.ceil(ASK_AFTER_SECONDS + ANSWER_SECONDS - (performance.now() - activeAt) / 1000);
    if (left <= 0) return onGone();
    if (left > ANSWER_SECONDS) return dialog.close();
    fill(
      countdown,
      say(ngettext("Starting afresh in %(count)s second.", "Starting afresh in %(count)s seconds.", left), {
        count: left,
      }),
    );
    if (!dialog.open) dialog.showModal();
  }, 500);
}
