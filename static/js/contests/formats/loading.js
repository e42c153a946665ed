// Loads the twins of the formats that a contest uses. A page hears a message once those that it shows are there.
import { loadModule } from "../../lib/api.js";

/** @import {Format, PlayerPart, ProjectorPart} from "./format.js" */
/** @typedef {Format & {player: PlayerPart, projector: ProjectorPart}} Twin A page has only its own screen's part. */

const RETRY_MS = 2000;

/** @type {Map<string, Twin>} */
const twins = new Map();

/** @param {{format: string}} round */
export function formatOf({ format }) {
  const twin = twins.get(format);
  if (!twin) throw new Error(`The format ${format} is not loaded`);
  return twin;
}

/** @param {string} name @param {"player" | "projector"} [screen] */
async function load(name, screen) {
  const path = `contests/formats/${name}`;
  const [format, part] = await Promise.all([loadModule(`${path}.js`), screen && loadModule(`${path}/${screen}.js`)]);
  twins.set(name, screen ? { ...format, [screen]: part } : format);
}

/**
 * Holds messages back until their rounds' formats are loaded. Of those that wait, only the newest is handed on.
 * @template Message
 */
export class FormatGate {
  /** @type {{message: Message, rounds: {format: string}[]} | undefined} */
  #waiting;
  #isLoading = false;
  /** @type {Set<string>} */
  #asked = new Set();

  /**
   * @param {"player" | "projector" | undefined} screen whose part to load too
   * @param {(message: Message) => void} handle
   * @param {(error: unknown) => void} onError the gate tries again by itself
   */
  constructor(screen, handle, onError) {
    this.screen = screen;
    this.handle = handle;
    this.onError = onError;
  }

  /**
   * @param {Message} message
   * @param {{format: string}[]} rounds those that the page shows for it
   * @param {{format: string}[]} [later] their formats load ahead of time, and hold nothing up
   */
  pass(message, rounds, later = []) {
    this.#waiting = { message, rounds };
    this.#tryToOpen();
    for (const { format } of rounds) this.#asked.add(format);
    for (const { format } of later) {
      // A failure is reported, and tried again, once the format is needed.
      if (!this.#asked.has(format)) load(format, this.screen).catch(() => {});
      this.#asked.add(format);
    }
  }

  /** Forget the message that waits. */
  clear() {
    this.#waiting = undefined;
  }

  #tryToOpen() {
    if (!this.#waiting) return;
    const { message, rounds } = this.#waiting;
    const missing = new Set(rounds.map(({ format }) => format).filter((name) => !twins.has(name)));
    if (missing.size) return void this.#load([...missing]);
    this.clear();
    this.handle(message);
  }

  /** @param {string[]} names */
  async #load(names) {
    if (this.#isLoading) return;
    this.#isLoading = true;
    try {
      await Promise.all(names.map((name) => load(name, this.screen)));
    } catch (error) {
      this.onError(error);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    this.#isLoading = false;
    this.#tryToOpen();
  }
}
