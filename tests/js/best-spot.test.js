import assert from "node:assert/strict";
import { test } from "node:test";
import { reason, shareText } from "../../static/js/matches/words.js";
import classic from "../../static/js/rules/classic.js";
import entropy from "../../static/js/rules/entropy.js";
import flow from "../../static/js/rules/flow.js";

const why = (rule, facts) =>
  reason({ rule, targets: Array(50) }, { gain: 20, covered: 10, noticed: 0, on_the_way: 0, place: "end", ...facts });

test("the reason names the cause that accounts for most of the gain", () => {
  assert.match(why(classic, { on_the_way: 10 }), /^At this dead end, a sensor wins 10 pipes, because .* the way/);
  assert.match(why(classic, { on_the_way: 6 }), /mostly because it tells apart 6 leaks on the way/);
  assert.match(why(classic, { on_the_way: 5, place: "loop" }), /^In this loop, .* leaks that looked the same\.$/);
  assert.match(why(classic, { on_the_way: 9, noticed: 7 }), /7 leaks that no other sensor noticed/);
  assert.match(why(flow, { covered: 1 }), /a meter wins 10 new readings/);
  assert.match(why(entropy, {}), /adds 20.0 points of the score/);
});

test("a shared result tells how each turn went, and no site", () => {
  assert.equal(
    shareText("2030-01-02", [100, 99, 50, 20, 0], 3, "https://game.example/daily/"),
    "Best Spot, town of the day 2030-01-02\n🌕🌖🌗🌘🌑 269/500 🔥3\nhttps://game.example/daily/",
  );
});
