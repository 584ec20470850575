// What the page and its workers say to each other.

export type Files = Map<string, Uint8Array>;

/** See src/engine/main.cpp. */
export type Mode = "read" | "schedule" | "solve" | "interrupted" | "memory_limit";

/** A flag of the program with its value, which is empty for a switch. */
export type Flags = [name: string, value: string][];

/** The file of the jobs, and the options. */
export interface Request {
  file: string;
  flags: Flags;
}

export interface Task {
  id: number;
  module: WebAssembly.Module;
  mode: Mode;
  request: Request;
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
