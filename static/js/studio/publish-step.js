// The audience, the revisions with their results, export and deletion.
import { fill, h, icon } from "../lib/dom.js";
import { percent, say } from "../lib/format.js";
import { toast, toastError } from "../lib/toast.js";
import { choiceCard, field, select } from "./fields.js";

/** @import {Draft} from "./draft.js" */
/** @import {RevisionRow} from "../protocol.js" */

/** @param {HTMLElement} section @param {Draft} draft */
export function publishStep(section, draft) {
  const body = h("div", { class: "stack" });
  section.append(
    body,
    h("a", { class: "button danger", href: `${draft.setup.url}delete/` }, icon("trash"), gettext("Delete the level")),
  );
  let drawn = "";

  function draw() {
    const { latest, audience, classes, revisions } = draft.state;
    const key = JSON.stringify([latest?.number, latest?.is_outdated, audience, classes, revisions]);
    if (key === drawn) return;
    drawn = key;
    if (!latest) {
      const link = h("a", { class: "button primary", href: "#build" }, gettext("Go to the build"));
      return fill(
        body,
        h(
          "div",
          { class: "empty" },
          icon("flag"),
          h("p", {}, gettext("Build the level first. Then you can publish or export it.")),
          link,
        ),
      );
    }
    const hadFocus = body.contains(document.activeElement);
    fill(
      body,
      audience && published(draft),
      latest.is_outdated &&
        h(
          "p",
          { class: "notice warning small" },
          gettext("Your latest changes are in no revision yet. Build again to include them."),
        ),
      audienceForm(draft, latest.number),
      h("h3", {}, gettext("Revisions")),
      h("ul", { class: "plain revisions" }, ...revisions.map((revision) => revisionRow(draft, revision))),
      h(
        "p",
        { class: "muted small" },
        gettext("An exported level holds the map and the best placement, so keep it from players."),
      ),
    );
    if (hadFocus) section.querySelector("h2")?.focus();
  }
  draft.on(["state"], draw);
  draw();
}

/** @param {Draft} draft */
function published({ setup, state }) {
  const number = state.revisions.find((revision) => revision.is_current)?.number;
  return h(
    "div",
    { class: "notice success stack tight" },
    h("strong", {}, say(gettext("Revision %(number)s is published."), { number })),
    h(
      "div",
      { class: "row" },
      h("a", { class: "button", href: new URL(setup.link).pathname }, icon("play"), gettext("Play")),
      h("a", { class: "button", href: setup.contests }, icon("trophy"), gettext("Host a contest")),
      state.audience !== "me" &&
        h("button", { class: "button", "data-copy": setup.link }, icon("copy"), gettext("Copy the link")),
    ),
  );
}

/** @param {Draft} draft @param {number} revision */
function audienceForm(draft, revision) {
  const { classes, revisions, audience: saved } = draft.state;
  let audience = saved ?? "me";
  const boxes = classes.map(({ id, shared }) =>
    h("input", { type: "checkbox", value: id, checked: shared || (classes.length === 1 && saved !== "classes") }),
  );
  const labels = classes.map(({ name }, index) => h("label", {}, boxes[index], name));
  const classList = h(
    "fieldset",
    { class: "class-list" },
    h("legend", { class: "visually-hidden" }, gettext("Classes")),
    ...labels,
  );
  const newBoard = h(
    "p",
    { class: "muted small" },
    gettext(
      "Each revision has its own board and stars. The results so far are kept with the revision that they were earned on.",
    ),
  );
  const submit = h("button", { class: "button gold large" });

  function refresh() {
    const current = revisions.find((each) => each.is_current)?.number;
    classList.hidden = audience !== "classes";
    newBoard.hidden = current === undefined || current === revision;
    fill(
      submit,
      icon("flag"),
      current === revision
        ? gettext("Save who may play")
        : say(gettext("Publish revision %(number)s"), { number: revision }),
    );
  }

  /** @param {string} value @param {string} symbol @param {string} title @param {string} help */
  function card(value, symbol, title, help, disabled = false) {
    const onchange = () => {
      audience = value;
      refresh();
    };
    return choiceCard(
      { name: "audience", value, checked: value === audience, disabled, onchange },
      h("strong", {}, icon(symbol), " ", title),
      h("small", {}, help),
    );
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    try {
      await draft.publish({
        revision,
        audience,
        classes: boxes.filter((box) => box.checked).map((box) => Number(box.value)),
      });
      toast(gettext("Published"), { kind: "celebration", icon: "flag" });
    } catch (error) {
      toastError(error);
    }
  }

  const choices = revisions.map(
    ({ number }) => /** @type {[string, string]} */ ([String(number), say(gettext("Revision %(number)s"), { number })]),
  );
  const which = select(choices, String(revision), (value) => {
    revision = Number(value);
    refresh();
  });
  refresh();
  return h(
    "form",
    { class: "stack", onsubmit },
    h(
      "fieldset",
      { class: "choices one" },
      h("legend", { class: "visually-hidden" }, gettext("Who may play?")),
      card("me", "lock", gettext("Only me"), gettext("And your own contests, kiosks and assignments.")),
      card(
        "classes",
        "users",
        gettext("My classes"),
        classes.length ? gettext("It appears among their levels.") : gettext("You have no class yet."),
        !classes.length,
      ),
      classList,
      card(
        "everybody",
        "globe",
        gettext("Everybody"),
        gettext("Anybody who can reach this server sees the network's map."),
      ),
    ),
    revisions.length > 1 && field(gettext("Revision to publish"), which),
    newBoard,
    submit,
  );
}

/** @param {Draft} draft @param {RevisionRow} revision */
function revisionRow(draft, { number, is_current, was_published, has_source, max_sensors, goal, players, top }) {
  const url = `${draft.setup.url}revisions/${number}/`;
  const results = ngettext("%(count)s player, best %(score)s", "%(count)s players, best %(score)s", players);
  const facts = ngettext("%(count)s sensor, goal %(goal)s", "%(count)s sensors, goal %(goal)s", max_sensors);
  const link = (/** @type {string} */ path, /** @type {string} */ symbol, /** @type {string} */ text) =>
    h("a", { class: "button quiet small", href: url + path }, icon(symbol), text);
  return h(
    "li",
    {},
    h(
      "div",
      { class: "row" },
      h("strong", {}, say(gettext("Revision %(number)s"), { number })),
      is_current && h("span", { class: "badge success" }, gettext("Published")),
      !was_published && h("span", { class: "badge" }, gettext("Not published")),
      h("span", { class: "muted small" }, say(facts, { count: max_sensors, goal: percent(goal) })),
    ),
    players > 0 && link("results/", "trophy", say(results, { count: players, score: percent(top) })),
    link("export/", "download", gettext("Export")),
    has_source && link("export/?network=1", "download", gettext("Export with the .inp file")),
  );
}
