// Behaviour that any page gets from attributes, since the content security policy allows no inline script.
import { switchTheme } from "./lib/preferences.js";
import { toast } from "./lib/toast.js";

document.addEventListener("click", async ({ target }) => {
  if (!(target instanceof Element)) return;
  const toggle = target.closest("[data-toggle]");
  toggle?.setAttribute("aria-expanded", String(toggle.getAttribute("aria-expanded") !== "true"));
  if (target.closest("[data-switch-theme]")) switchTheme();
  if (target.closest("[data-print]")) print();
  const text = target.closest("[data-copy]")?.getAttribute("data-copy");
  if (!text) return;
  try {
    await navigator.clipboard.writeText(text);
    toast(gettext("Copied"), { icon: "check" });
  } catch {
    // Browsers keep the clipboard from pages on plain HTTP, as in a classroom.
    prompt(gettext("Copy this:"), text);
  }
});

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// The page's language as the reader's region writes it: plain "en" would give everybody American dates.
const { lang } = document.documentElement;
const region =
  navigator.languages.find((tag) => /^[a-z]+-[A-Z]{2}$/.test(tag) && tag.startsWith(lang)) ??
  (lang === "en" ? "en-GB" : lang);
for (const time of document.querySelectorAll("time[data-local]")) {
  const moment = new Date(time.getAttribute("datetime") ?? "");
  time.textContent = moment.toLocaleString(region, { dateStyle: "medium", timeStyle: "short" });
}

for (const link of document.querySelectorAll(".site-nav a")) {
  if (link.getAttribute("href") === location.pathname) link.setAttribute("aria-current", "page");
}
