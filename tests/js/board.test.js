import assert from "node:assert/strict";
import { test } from "node:test";
import { Board } from "../../static/js/play/board.js";

/** A board whose server answers only when told to. */
function setUp() {
  const [sent, server] = [[], { version: 0, sensors: [], acks: {} }];
  const board = new Board((move) => sent.push(move));
  const apply = ({ add, remove, client, seq }) => {
    server.sensors = [...new Set([...server.sensors.filter((id) => !remove.includes(id)), ...add])];
    server.acks[client] = seq;
    server.version++;
    return structuredClone(server);
  };
  board.receive(structuredClone(server));
  return { board, sent, apply };
}

test("a move shows at once, and is forgotten once the server has it", () => {
  const { board, sent, apply } = setUp();
  board.change({ add: ["J1"] });
  assert.deepEqual([board.sensors, board.state.sensors], [["J1"], []]);
  board.receive(apply(sent[0]));
  assert.deepEqual([board.sensors, board.pending], [["J1"], []]);
});

test("a refused move is taken back, and cannot be undone", () => {
  const { board, sent } = setUp();
  board.change({ add: ["J1"] });
  board.change({ add: ["J2"] });
  board.reject(sent[1]);
  assert.deepEqual(board.sensors, ["J1"]);
  board.undo();
  assert.deepEqual([board.sensors, board.undos], [[], []]);
});

test("undo and redo leave a teammate's sensor alone", () => {
  const { board, sent, apply } = setUp();
  board.change({ add: ["J1"] });
  apply(sent[0]);
  board.receive(apply({ add: ["J9"], remove: [], client: "teammate", seq: 1 }));
  board.undo();
  assert.deepEqual(board.sensors, ["J9"]);
  board.redo();
  assert.deepEqual(board.sensors, ["J9", "J1"]);
});

test("in whatever order the answers come, the board shows what the player asked for", () => {
  let seed = 7;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let game = 0; game < 50; game++) {
    const { board, sent, apply } = setUp();
    const answers = [];
    for (let step = 0; step < 30; step++) {
      const wanted = ["A", "B", "C", "D", "E"].filter(() => below(2));
      board.replace(wanted);
      if (sent.length && below(2)) answers.push(apply(sent.shift()));
      if (answers.length && below(2)) board.receive(answers.splice(below(answers.length), 1)[0]);
      assert.deepEqual(board.sensors.toSorted(), wanted, `game ${game}, step ${step}`);
    }
  }
});
