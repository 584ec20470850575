// The commands that the page runs, and the plans that they give.
import { Engine, STOPPED } from "./engine";
import { Files, Flags, Outcome, Request } from "./messages";
import { Offer } from "./settings";
import { cellsOf, nameList, parseJson } from "./text";

/** The jobs and settings at one moment. */
export interface Problem {
  files: Files;
  /** The jobs' file, the flags for reading, and those for replanning but --freeze. */
  request: Request;
  freeze: Flags;
  /** Of the names of the files to write. */
  stem: string;
}

export interface Outline extends Offer {
  /** By the earlier plan. */
  recorded?: Flags;
  /** The likeliest reading of a file that was refused. */
  answer?: Flags;
  jobs?: string;
  summary?: string;
  clock?: string;
  machines?: string[];
}

/** Keys of docs/formats.md. An order of the user's has no status. */
export interface Result {
  status?: `${"optimal" | "feasible"}${"" | "_with_breaches"}` | "infeasible" | "unknown";
  stop_reason?: string;
  seconds?: string;
  objective: string | null;
  lower_bound?: string | null;
  gap?: string | null;
  sequence: string[];
  first?: string[];
  conflict?: string[];
  unit: string | null;
  replan?: { started: string[] };
}

export interface Plan extends Outcome {
  problem: Problem;
  command: "solve" | "schedule";
  request: Request;
  result: Result;
  /** The schedule's CSV. */
  rows: string[][];
  /** Whether the user chose the whole order. */
  own: boolean;
}

const desk = new Engine();
const solver = new Engine();

export function textOf(plan: Pick<Plan, "files" | "problem">, ending: string): string {
  return new TextDecoder().decode(plan.files.get(`${plan.problem.stem}.${ending}`));
}

/** With these flags too, and those for all files of a plan. */
function requestFor({ request, stem }: Problem, more: Flags): Request {
  const outputs = ["xlsx", "csv", "json"].map((ending): Flags[number] => [
    "--output",
    `${stem}.${ending}`,
  ]);
  return { ...request, flags: [...request.flags, ...more, ...outputs, ["--gantt", `${stem}.svg`]] };
}

type Origin = Pick<Plan, "problem" | "command" | "request" | "own">;

function planOf(origin: Origin, outcome: Outcome): Plan {
  const { problem } = origin;
  if (outcome.error) throw new Error(outcome.error);
  const text = (ending: string) => textOf({ files: outcome.files, problem }, ending);
  const rows = cellsOf(text("csv"));
  const settings = rows[0]?.findIndex((heading) => heading.startsWith("flowlag:")) ?? -1;
  return {
    ...outcome,
    ...origin,
    result: parseJson(text("json")),
    rows: settings < 0 ? rows : rows.map((row) => row.slice(0, settings)),
  };
}

export async function read(problem: Problem): Promise<Outcome & { outline: Outline }> {
  const outcome = await desk.run("read", problem.request, problem.files);
  return {
    ...outcome,
    outline: outcome.output ? JSON.parse(outcome.output) : { columns: [], fields: {} },
  };
}

/** After `stop`, or if the memory runs out, the plan is the last that was reported, without a proof. */
export async function solve(
  problem: Problem,
  first: string[],
  limit: string,
  listen: (report: string) => void,
): Promise<Plan> {
  const flags: Flags = first.length > 0 ? [["--first", nameList(first)]] : [...problem.freeze];
  if (limit) flags.push(["--time-limit", limit]);
  const request = requestFor(problem, flags);
  const proving: Request = {
    ...request,
    flags: [...request.flags, ["--proof", `${problem.stem}.proof`]],
  };
  const origin = { problem, command: "solve", own: false } as const;
  let last = "";
  const outcome = await solver.run(
    "solve",
    proving,
    problem.files,
    (report) => listen(last = report),
  );
  const starved = /^out of memory|^RangeError|\(OOM\)|^InternalError/.test(outcome.error);
  if (outcome.error !== STOPPED) solver.reset();
  if (outcome.error !== STOPPED && !starved) {
    return planOf({ ...origin, request: proving }, outcome);
  }
  const files = new Map(problem.files).set("/last.json", new TextEncoder().encode(last));
  return planOf(
    { ...origin, request },
    await desk.run(starved ? "memory_limit" : "interrupted", request, files),
  );
}

export function stop(): void {
  solver.reset();
}

/** `order` leaves out the jobs that have started. */
export async function price(problem: Problem, order: string[], replanned: boolean): Promise<Plan> {
  const command = replanned ? "solve" : "schedule";
  const request = requestFor(problem, [[replanned ? "--first" : "--sequence", nameList(order)]]);
  const outcome = await desk.run(command, request, problem.files);
  const plan = planOf({ problem, command, request, own: true }, outcome);
  if (plan.result.conflict?.length) {
    throw new Error(`${plan.result.conflict.join(", ")} would miss a deadline`);
  }
  return plan;
}
