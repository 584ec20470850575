// The commands that the page runs, and the plans that they give.
import { Engine, STOPPED } from "./engine";
import { Files, Outcome } from "./messages";
import { Flags, Offer } from "./settings";
import { cellsOf, flag, nameList, parseJson } from "./text";

/** The jobs and settings at one moment. */
export interface Problem {
  files: Files;
  /** The jobs' file, the flags for reading, and those for replanning but --freeze. */
  args: string[];
  freeze: string[];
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
  args: string[];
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

function outputs({ stem }: Problem): string[] {
  return [
    ...["xlsx", "csv", "json"].flatMap((ending) => ["--output", `${stem}.${ending}`]),
    ...["--gantt", `${stem}.svg`],
  ];
}

function planOf(problem: Problem, args: string[], outcome: Outcome, own: boolean): Plan {
  if (outcome.error) throw new Error(outcome.error);
  const text = (ending: string) => textOf({ files: outcome.files, problem }, ending);
  const rows = cellsOf(text("csv"));
  const settings = rows[0]?.findIndex((heading) => heading.startsWith("flowlag:")) ?? -1;
  return {
    ...outcome,
    problem,
    args,
    own,
    result: parseJson(text("json")),
    rows: settings < 0 ? rows : rows.map((row) => row.slice(0, settings)),
  };
}

export async function read(problem: Problem): Promise<Outcome & { outline: Outline }> {
  const outcome = await desk.run("read", ["solve", ...problem.args], problem.files);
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
  const args = [
    ...["solve", ...problem.args],
    ...first.length > 0 ? flag("--first", nameList(first)) : problem.freeze,
    ...limit ? ["--time-limit", limit] : [],
    ...outputs(problem),
  ];
  const proving = [...args, "--proof", `${problem.stem}.proof`];
  let last = "";
  const outcome = await solver.run(
    "run",
    proving,
    problem.files,
    (report) => listen(last = report),
  );
  const starved = /^out of memory|^RangeError|\(OOM\)|^InternalError/.test(outcome.error);
  if (outcome.error !== STOPPED) solver.reset();
  if (outcome.error !== STOPPED && !starved) return planOf(problem, proving, outcome, false);
  const files = new Map(problem.files).set("/last.json", new TextEncoder().encode(last));
  return planOf(
    problem,
    args,
    await desk.run(starved ? "memory_limit" : "interrupted", args, files),
    false,
  );
}

export function stop(): void {
  solver.reset();
}

/** `order` leaves out the jobs that have started. */
export async function price(problem: Problem, order: string[], replanned: boolean): Promise<Plan> {
  const command = replanned ? "solve" : "schedule";
  const jobs = flag(replanned ? "--first" : "--sequence", nameList(order));
  const args = [command, ...problem.args, ...jobs, ...outputs(problem)];
  const plan = planOf(problem, args, await desk.run("run", args, problem.files), true);
  if (plan.result.conflict?.length) {
    throw new Error(`${plan.result.conflict.join(", ")} would miss a deadline`);
  }
  return plan;
}
