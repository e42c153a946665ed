import { find, h, icon } from "./dom.js";

const MAX_TOASTS = 2;

/**
 * A short message at the top, which never takes a tap. One with the same `key` replaces the one before.
 * @param {string} text
 * @param {{kind?: "info" | "error" | "celebration", icon?: string, key?: string, seconds?: number}} [options]
 */
export function toast(text, { kind = "info", icon: iconName, key = text, seconds } = {}) {
  const shelf = find("#toasts");
  for (const old of shelf.children) if (old.getAttribute("data-key") === key) old.remove();
  while (shelf.children.length >= MAX_TOASTS) shelf.firstElementChild?.remove();
  const symbol = iconName ?? (kind === "error" ? "warning" : "info");
  const element = h("div", { class: `toast ${kind}`, "data-key": key }, icon(symbol), h("span", {}, text));
  shelf.append(element);
  setTimeout(() => element.remove(), (seconds ?? 2 + text.length / 20) * 1000);
}

/** @param {unknown} error */
export const toastError = (error) => toast(error instanceof Error ? error.message : String(error), { kind: "error" });
