import assert from "node:assert/strict";
import { test } from "node:test";
import { everydayAmount } from "../../static/js/hunt/words.js";
import { duration, percent, signed } from "../../static/js/lib/format.js";
import * as units from "../../static/js/lib/units.js";

const plain = (text) => text.replaceAll("\u00a0", " ");

test("durations show hours only when there are some", () => {
  assert.deepEqual([-5, 9.9, 600, 3599, 3661].map(duration), ["0:00", "0:09", "10:00", "59:59", "1:01:01"]);
});

test("a missing score is a dash, and a change has its sign", () => {
  assert.deepEqual(
    [percent(null), percent(0), percent(75.76), signed(-2), signed(0)],
    ["–", "0.0%", "75.8%", "−2.0", "+0.0"],
  );
});

test("a pressure comes in the unit that suits its size", () => {
  assert.deepEqual([0, 0.0042, 0.25, -1.234, 250.4].map(units.head).map(plain), [
    "0 cm",
    "4.2 mm",
    "25 cm",
    "−1.23 m",
    "250 m",
  ]);
});

test("lost water is counted in the largest vessel that it fills twice", () => {
  assert.deepEqual([10, 299, 300, 199_999, 200_000, 5e6].map(everydayAmount), [
    "1 bucket",
    "30 buckets",
    "2 bathtubs",
    "1,333 bathtubs",
    "10 tanker lorries",
    "2 Olympic pools",
  ]);
});
