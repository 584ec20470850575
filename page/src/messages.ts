// What the page and its workers say to each other.

export type Files = Map<string, Uint8Array>;

/** See src/engine/main.cpp. */
export type Mode = "read" | "run" | "interrupted" | "memory_limit";

export interface Task {
  id: number;
  module: WebAssembly.Module;
  mode: Mode;
  args: string[];
  files: Files;
}

export interface Outcome {
  output: string;
  warnings: string[];
  /** A line for each problem. Empty if there is a result. */
  error: string;
  /** Those that the command wrote. */
  files: Files;
}

export type Reply = { id: number; report: string } | { id: number; outcome: Outcome };

export function failure(error: string): Outcome {
  return { output: "", warnings: [], error, files: new Map() };
}
