import assert from "node:assert/strict";
import { test } from "node:test";
import { Geometry, nearest, nextAlong } from "../../static/js/map/geometry.js";

const node = (id, at, kind = "junction") => ({ id, at, kind, district: "", pressure: 40 });
const pipe = (id, from, to, via = []) => ({ id, from, to, via, kind: "pipe", diameter: 100, district: "" });
const town = new Geometry({
  nodes: [node("T", [0, 0], "tank"), node("A", [100, 0]), node("B", [100, 300]), node("constructor", [400, 20])],
  links: [pipe("P1", 0, 1), pipe("P2", 1, 2, [[100, 50]]), pipe("P3", 1, 3)],
  blocked: ["B"],
  costs: { A: 10 },
  default_cost: 3,
});

test("only a junction that is neither blocked nor taken is free", () => {
  assert.deepEqual(
    ["A", "B", "T", "nowhere"].map((id) => town.isFree(id)),
    [true, false, false, false],
  );
});

test("a site without a price of its own costs the default, whatever it is called", () => {
  assert.equal(town.cost(["A", "B", "constructor"]), 16);
});

test("a pipe's middle is halfway along its bends", () => {
  assert.deepEqual(town.linkById.get("P2").at, [100, 150]);
});

test("a tap finds a pipe along its whole length, and nothing beyond its reach", () => {
  assert.equal(nearest(town.links, [110, 290]).id, "P2");
  assert.equal(nearest(town.links, [110, 290], 5), undefined);
});

test("an arrow key prefers straight ahead to nearby, and stops at the edge", () => {
  const choices = [node("aside", [20, 60]), node("ahead", [100, 0])];
  assert.equal(nextAlong(choices, [0, 0], [1, 0]).id, "ahead");
  assert.equal(nextAlong(choices, [0, 0], [-1, 0]), undefined);
});
