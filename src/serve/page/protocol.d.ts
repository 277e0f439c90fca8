// What the server says. A node is its number in the picture: the places first, then the transitions.

export interface Calls {
  /** Waits until the serial is higher. `edition` and `verdicts` say what the page has already. */
  news: [{ serial: number; edition: number | null; verdicts: number }, News];
  play: [{ edition: number; run: number[]; cursor: number }, Standing];
  /** Why the transition is not enabled after the run. */
  hindrance: [{ edition: number; run: number[]; transition: number }, string | null];
  process: [{ edition: number; choice: Choice }, Translation];
  follow: [{ edition: number; choice: Choice; run: number[] }, Following];
  compile: [{ edition: number; choice: Choice; target: string }, { text: string | null; problems: Problem[] }];
}

export interface News {
  serial: number;
  file: string;
  problems: Problem[];
  isBroken: boolean;
  net: Net | null;
  verdicts: Verdict[];
}

export interface Net {
  edition: number;
  name: string;
  svg: string;
  nodes: NetNode[];
  arcs: [from: number, to: number][];
  rows: [line: number, text: string][];
  assertions: { title: string; claim: string; row: number | null }[];
  choice: Choice;
  longestRun: number;
}

export interface NetNode {
  kind: "place" | "transition" | "silent";
  /** Unique within its kind, and the same in the next edition. */
  key: string;
  name: string;
  label: string | null;
  row: number | null;
}

export interface Standing {
  /** How many steps of the run fire. */
  fired: number;
  tokens: number[];
  enabled: number[];
  isFinal: boolean;
}

export interface Problem {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  labels: { line: number; column: number; excerpt: [string, string, string]; message: string }[];
  notes: string[];
  help: string | null;
}

export interface Verdict {
  assertion: number;
  holds: boolean | null;
  problem: Problem | null;
  /** One for each label of the problem. */
  marks: { row: number | null; nodes: number[] }[];
  /** The verdict is plain after `turn` steps. The steps from `loop` on can repeat for ever. */
  replay: { run: number[]; turn: number; loop: number | null } | null;
}

export interface Choice {
  encoding: string;
  optimise: boolean;
  static: boolean;
}

export interface Translation {
  problems: Problem[];
  listing: { equations: Piece[][]; more: number; main: Piece[]; channels: string[] } | null;
  /** In place of a listing, where there is no CCS. */
  text: string | null;
}

/** A sign, a constant, or a prefix with the term that offers it and the places which that term holds. */
export type Piece =
  | string
  | { text: string; term: number; nodes: number[]; prefix?: number; isHandshake?: boolean; holds?: number[] };

export type Following =
  | { isLost: true }
  | { isLost: false; term: Parallel; running: number[]; moves: Move[]; skipped: number };

export interface Parallel {
  parts: { term: number; text: string; count: number }[];
  more: number;
}

export interface Move {
  action: string;
  channel: string | null;
  prefixes: number[];
  from: Parallel;
  to: Parallel;
}
