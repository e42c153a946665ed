import { fill, h, icon } from "../lib/dom.js";

/**
 * @typedef {{name: string, title: string, render: (signal: AbortSignal) => Node}} DrawerPage The signal ends when the
 *   page closes.
 */

/** The part of the panel that shows one page at a time: the history, the legend and so on. */
export class Drawer extends EventTarget {
  element = h("section", { class: "drawer", hidden: true, tabindex: -1 });
  /** @type {DrawerPage | undefined} */
  page;
  /** @type {AbortController | undefined} */
  #lifetime;
  /** @type {Element | null} */
  #opener = null;

  /** @param {DrawerPage} page */
  open(page, { focus = true } = {}) {
    if (!this.element.contains(document.activeElement)) this.#opener = document.activeElement;
    this.#lifetime?.abort();
    this.#lifetime = new AbortController();
    this.page = page;
    const close = h(
      "button",
      { class: "button quiet square", "aria-label": gettext("Close"), onclick: () => this.close() },
      icon("close"),
    );
    const body = h(
      "div",
      { class: "drawer-body", tabindex: 0, role: "group", "aria-label": page.title },
      page.render(this.#lifetime.signal),
    );
    fill(this.element, h("header", {}, h("h2", {}, page.title), close), body);
    this.element.dataset.page = page.name;
    this.element.hidden = false;
    if (focus) this.element.focus({ preventScroll: true });
    this.dispatchEvent(new Event("change"));
  }

  /** @param {DrawerPage} page */
  toggle(page) {
    if (this.page?.name === page.name) this.close();
    else this.open(page);
  }

  close() {
    if (!this.page) return;
    const hadFocus = this.element.contains(document.activeElement);
    this.page = undefined;
    this.#lifetime?.abort();
    this.element.hidden = true;
    fill(this.element);
    if (hadFocus && this.#opener instanceof HTMLElement) this.#opener.focus();
    this.dispatchEvent(new Event("change"));
  }
}
