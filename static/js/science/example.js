// The science page's village: tap a junction for a sensor, and a pipe for a leak.
import { fill, find, h, pageData, svg } from "../lib/dom.js";
import { number, say } from "../lib/format.js";
import { judge, signatures } from "./hydraulics.js";

/** @type {import("./hydraulics.js").Village} */
const village = pageData("village");
const { tower, junctions, pipes, resolution } = village;
const size = /** @type {HTMLInputElement} */ (find("#leak-size"));
const places = new Map([tower, ...junctions].map(({ id, at }) => [id, at]));
const pipeName = (/** @type {number} */ index) => `${pipes[index].from}–${pipes[index].to}`;
const sensors = new Set([2]);
let leak = 6;

/** @param {string} kind @param {string} label @param {() => void} act @param {Element[]} shapes */
function control(kind, label, act, ...shapes) {
  const onclick = () => {
    act();
    draw();
  };
  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onclick();
  }
  return svg("g", { class: kind, role: "button", tabindex: 0, "aria-label": label, onclick, onkeydown }, ...shapes);
}

const pipeControls = pipes.map(({ from, to }, index) => {
  const [[x1, y1], [x2, y2]] = [from, to].map((id) => places.get(id) ?? [0, 0]);
  const line = (/** @type {string} */ kind) => svg("line", { class: kind, x1, y1, x2, y2 });
  const middle = `translate(${(x1 + x2) / 2} ${(y1 + y2) / 2})`;
  const reach = svg("circle", { class: "reach", r: 26, transform: middle });
  const drop = svg("path", {
    class: "drop",
    d: "M0-15c6 8 11 12 11 18a11 11 0 0 1-22 0c0-6 5-10 11-18z",
    transform: middle,
  });
  const twin = svg("g", { class: "twin", transform: middle }, svg("circle", { r: 10 }), svg("text", {}, "?"));
  return control(
    "village-pipe",
    say(gettext("Leak in pipe %(pipe)s"), { pipe: pipeName(index) }),
    () => (leak = index),
    reach,
    line("bore"),
    drop,
    twin,
  );
});
const halos = junctions.map(({ at: [cx, cy] }) => svg("circle", { class: "village-halo", cx, cy }));
const junctionControls = junctions.map(({ id, at: [cx, cy] }, index) =>
  control(
    "village-junction",
    say(gettext("Sensor at %(junction)s"), { junction: id }),
    () => sensors.delete(index) || sensors.add(index),
    svg("circle", { class: "reach", cx, cy, r: 26 }),
    svg("circle", { class: "face", cx, cy, r: 14 }),
    svg("text", { x: cx, y: cy }, id),
  ),
);
const tank = svg(
  "g",
  { class: "village-tower", transform: `translate(${tower.at.join(" ")})`, "aria-hidden": "true" },
  svg("path", { d: "M-16-11 0-20l16 9v27h-32z" }),
  svg("text", {}, tower.id),
);
fill(find("#village-map"), ...halos, ...pipeControls, tank, ...junctionControls);

function draw() {
  const drops = signatures(village, size.valueAsNumber);
  const chosen = [...sensors].sort();
  const verdicts = judge(drops, chosen, resolution);
  const { steps, lookalikes } = verdicts[leak];
  const deepest = Math.max(...drops[leak]);
  halos.forEach((halo, index) => halo.setAttribute("r", String(14 + (22 * drops[leak][index]) / deepest)));
  junctionControls.forEach((element, index) => element.setAttribute("aria-pressed", String(sensors.has(index))));
  pipeControls.forEach((element, index) => {
    element.setAttribute("aria-pressed", String(index === leak));
    element.classList.toggle("located", verdicts[index].isLocated);
    element.classList.toggle("lookalike", lookalikes.includes(index));
  });
  const bars = chosen.map((sensor, index) => {
    const bar = h("span", { class: "village-bar" });
    bar.style.width = `${(100 * steps[index]) / (Math.max(...steps) || 1)}%`;
    return h(
      "li",
      {},
      h("strong", {}, junctions[sensor].id),
      h("span", {}, bar),
      `${number(100 * steps[index] * resolution)} cm`,
    );
  });
  fill(find("#village-readings"), ...bars);
  fill(find("#leak-size-value"), `${number(size.valueAsNumber, 1)} L/s`);
  const located = verdicts.filter(({ isLocated }) => isLocated).length;
  fill(
    find("#village-score"),
    say(gettext("Pipes located: %(located)s of %(total)s"), { located, total: pipes.length }),
  );
  fill(find("#village-verdict"), sentence(verdicts[leak]));
  find("#village-verdict").classList.toggle("success", verdicts[leak].isLocated);
}

/** @param {ReturnType<typeof judge>[number]} verdict */
function sentence({ isSeen, lookalikes }) {
  if (!sensors.size) return gettext("Without a sensor, nobody notices. Tap a junction.");
  if (!isSeen) return gettext("The fall is too small for these sensors to notice.");
  if (sensors.size === 1)
    return gettext("One sensor cannot tell a small leak nearby from a large one far away. Add a second.");
  if (!lookalikes.length) return gettext("Located: no other pipe's leak gives readings in these proportions.");
  return say(gettext("Noticed, but not located. These pipes give the same proportions: %(pipes)s."), {
    pipes: lookalikes.map(pipeName).join(", "),
  });
}

size.addEventListener("input", draw);
draw();
