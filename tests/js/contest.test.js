import assert from "node:assert/strict";
import { test } from "node:test";
import { phaseNow, secondsLeft, secondsToStart, showProgress, withGhosts } from "../../static/js/contests/contest.js";
import { FormatGate, formatOf } from "../../static/js/contests/formats/loading.js";

const round = { starts_at: 10_000, ends_at: 70_000, paused_at: null };

test("a round starts and ends by the clock, without waiting for the server", ({ mock }) => {
  const at = (now, phase) => (mock.method(Date, "now", () => now), phaseNow({ phase, round }));
  assert.deepEqual(
    [at(9_999, "countdown"), at(10_000, "countdown"), at(69_999, "running"), at(70_000, "running")],
    ["countdown", "running", "running", "over"],
  );
  assert.equal(at(90_000, "paused"), "paused");
});

test("the clock stands still before the start and in a pause", ({ mock }) => {
  mock.method(Date, "now", () => 7_500);
  assert.deepEqual([secondsLeft(round), secondsToStart(round)], [60, 3]);
  mock.method(Date, "now", () => 99_000);
  assert.deepEqual([secondsLeft({ ...round, paused_at: 25_000 }), secondsLeft(round)], [45, 0]);
});

test("a show runs from 0 to 1, and no show counts as over", ({ mock }) => {
  mock.method(Date, "now", () => 150);
  const shows = [{ from: 100, until: 300 }, { from: 200, until: 300 }, { from: 0, until: 100 }, null];
  assert.deepEqual(
    shows.map((show) => showProgress({ show })),
    [0.25, 0, 1, 1],
  );
});

test("a ghost stands behind the players who are level with it", () => {
  const rows = withGhosts(
    [
      { id: 1, score: 80 },
      { id: 2, score: 60 },
    ],
    [
      { method: "de", score: 80 },
      { method: "ga", score: 10 },
    ],
  );
  assert.deepEqual(
    rows.map((row) => row.id ?? row.method),
    [1, "de", 2, "ga"],
  );
});

test("a message waits for its formats, and only the newest is handed on", async () => {
  const rounds = [{ format: "placement" }, { format: "hunt" }];
  assert.throws(() => formatOf(rounds[1]), /hunt is not loaded/);
  const handled = [];
  let gate;
  await new Promise((resolve, reject) => {
    gate = new FormatGate(undefined, (message) => resolve(handled.push(message)), reject);
    gate.pass("first", rounds.slice(0, 1));
    gate.pass("second", rounds);
  });
  gate.pass("third", rounds);
  assert.deepEqual(handled, ["second", "third"]);
  assert.deepEqual(
    rounds.map((each) => formatOf(each).score(80)),
    ["80.0%", "80 pts"],
  );
});
