// What this browser remembers. Storage can be switched off or full, and the game must go on without it.

/** @param {string} key @param {"localStorage" | "sessionStorage"} [storage] */
export function recall(key, storage = "localStorage") {
  try {
    return window[storage].getItem(key);
  } catch {
    return null;
  }
}

/** @param {string} key @param {string | null} value @param {"localStorage" | "sessionStorage"} [storage] */
export function remember(key, value, storage = "localStorage") {
  try {
    if (value === null) window[storage].removeItem(key);
    else window[storage].setItem(key, value);
  } catch {
    // Forgotten after this page.
  }
}

/** @param {"theme" | "scheme"} key @param {string} first @param {string} second */
function alternate(key, first, second) {
  const { dataset } = document.documentElement;
  const value = dataset[key] === first ? second : first;
  dataset[key] = value;
  remember(key, value);
  document.dispatchEvent(new Event("palettechange"));
}

export const switchTheme = () => alternate("theme", "dark", "light");
export const switchScheme = () => alternate("scheme", "contrast", "colour");
export const prefersReducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
