// The twin of a `RoundFormat`. It is three modules, so that a phone does not load the projector's scenes.
import type {
  ContestMessage,
  OwnContestMessage,
  PlannedRound,
  ProjectorMessage,
  StandingMessage,
  StartedRound,
} from "../../protocol.js";
import type { Phase } from "../contest.js";

/** The default export of `NAME.js`, which every screen loads. */
export interface Format {
  /** A result on the round's board. */
  score(value: number): string;
  /** The badges that follow the round's length. A false text leaves its badge out. */
  facts(round: PlannedRound): [icon: string, text: string | false][];
  /** For the lobby, when such a round comes first. */
  howToWin?: string;
  /** The console's badge for each word that `activity` gives. A warning marks a player who needs help. */
  activities: Record<string, [kind: "success" | "warning", label: string]>;
  /** Whether the console offers the round's debrief. */
  hasDebrief: boolean;
}

/** The default export of `NAME/player.js`. */
export interface PlayerPart {
  /** Names the view that a player should have now. False leaves the contest's own screens in front. */
  viewKey(contest: OwnContestMessage, round: StartedRound, phase: Phase): string | false;
  mount(root: HTMLElement, contestId: number, contest: OwnContestMessage, round: StartedRound): Promise<PlayerView>;
  /** By a refusal's code, how to take a failed `mount`. Any other is shown, and tried again after two seconds. */
  refusals?: Record<string, { isShown: boolean; retryMs: number | null }>;
}

export interface PlayerView {
  /** Runs on every tick. */
  update(contest: OwnContestMessage, standing: StandingMessage): void;
  destroy(): void;
}

/** The default export of `NAME/projector.js`. */
export interface ProjectorPart {
  /** What to show once the countdown is over. `base` is the round's address, under which its map and debrief are. */
  scene(contest: ContestMessage, phase: Phase, base: string): SceneChoice;
}

export interface SceneChoice {
  /** The scene is made anew only when this changes. */
  name: string;
  make(): ProjectorScene;
}

export interface ProjectorScene {
  element: HTMLElement;
  /** Runs on every tick. */
  update(view: ProjectorMessage): void;
  /** For a scene with a clock of its own, which then replaces the round's. Null hides it. */
  secondsLeft?(view: ProjectorMessage): number | null;
  destroy?(): void;
}
