// A plan in words.
import { byId, make } from "./dom";
import { showWarnings } from "./notes";
import { Plan } from "./planner";
import { difference, percent } from "./text";

const MOST_LATE = 20;
const STOPS: Record<string, string> = {
  time_limit: "The time ran out",
  interrupted: "You stopped the search",
  memory_limit: "The memory ran out",
};

/** The lines of the program's summary that have a label. */
function figuresOf(plan: Plan): [string, string][] {
  return [...plan.output.matchAll(/\n(\S.*?) {2}(.*)/g)].map((
    [, label = "", text = ""],
  ) => [label, text]);
}

function verdictOf(plan: Plan, aim: string): [string, string] {
  const { status, stop_reason, objective, lower_bound, gap, first = [], conflict = [], replan } =
    plan.result;
  const fixed = first.length - (replan?.started.length ?? 0);
  const given = [
    replan && "what has started",
    fixed > 0 && `the ${fixed} fixed job${fixed > 1 ? "s" : ""}`,
  ].filter(Boolean);
  const condition = given.length > 0 ? `, given ${given.join(" and ")}` : "";
  const stopped = STOPS[stop_reason ?? ""];
  if (plan.own) return ["Your own order.", `Its ${aim} is ${objective}.`];
  switch (status) {
    case "optimal":
      return [
        `This is the best possible plan${condition}.`,
        `Its ${aim} is ${objective}, and it is proved that no order does better.`,
      ];
    case "optimal_with_breaches":
    case "feasible_with_breaches":
      return [
        "What has happened breaks a rule.",
        `Given that, this is the best ${
          status.startsWith("optimal") ? "possible plan" : "plan found"
        }. Its ${aim} is ${objective}.`,
      ];
    case "infeasible":
      return [
        `No plan meets every deadline${condition}.`,
        `These cannot all be met: ${conflict.join(", ")}.`,
      ];
    case "unknown":
      return ["No plan was found.", `${stopped}. One that meets every deadline may still exist.`];
    default:
      return [
        `This is the best plan found${condition}.`,
        `${
          stopped ? `${stopped} before a proof` : "It stays near the earlier plan"
        }. Its ${aim} is ${objective}, and no plan is below ${lower_bound}: ` +
        `at most ${percent(Number(gap))} could be saved.`,
      ];
  }
}

function lateLines({ rows: [head = [], ...rows], result }: Plan): string[] {
  const cell = (row: string[], column: string) => row[head.indexOf(column)] ?? "";
  const late = rows.filter((row) => +cell(row, "lateness") > 0);
  late.sort((one, other) => +cell(other, "lateness") - +cell(one, "lateness"));
  const lines = late.slice(0, MOST_LATE).map((row) =>
    `${row[0]} is late by ${cell(row, "lateness")}${result.unit ? " " + result.unit : ""}: ` +
    `due ${cell(row, "due")}, ends ${cell(row, "end2")}`
  );
  return late.length > MOST_LATE ? [...lines, `${late.length - MOST_LATE} more are late`] : lines;
}

function costLine(plan: Plan, best: Plan): string {
  const [own, least] = [plan.result.objective, best.result.objective];
  if (plan === best || own === null || least === null) return "";
  const other = `${
    best.result.status === "optimal" ? "the optimum" : "the solver's plan"
  } of ${least}`;
  const more = difference(own, least);
  if (more === "0") return `This order costs the same as ${other}.`;
  const share = +least > 0 ? ` (${percent(Math.abs(+more) / +least)})` : "";
  return `This order costs ${more.replace("-", "")} ${
    more.startsWith("-") ? "less" : "more"
  } than ${other}${share}.`;
}

/** `known` are the warnings that the page shows already. */
export function showSummary(plan: Plan, best: Plan, known: string[]): void {
  const figures = figuresOf(plan);
  const sequence = figures.findIndex(([label]) => label === "Sequence");
  const aim = figures.find(([, text]) => /^[\d.]+, (not |proved |in the given)/.test(text));
  const [headline, detail] = verdictOf(plan, aim?.[0].toLowerCase() ?? "");
  const breaks = figures.filter(([label]) => label === "Breaks").map(([, text]) =>
    `This order breaks a rule: ${text}.`
  );
  byId("verdict").replaceChildren(make("strong", headline), " ", detail);
  byId("cost").textContent = [costLine(plan, best), breaks[0]].join(" ").trim();
  byId("late").replaceChildren(...[...breaks, ...lateLines(plan)].map((line) => make("li", line)));
  showWarnings(
    "plan-warnings",
    !aim ? [] : plan.warnings.filter((text) => !known.includes(text)),
  );
  const shown = !aim ? [] : figures.slice(sequence + 1).filter(([label]) => label !== "Breaks");
  byId("figures").replaceChildren(
    ...shown.flatMap(([label, text]) => [make("dt", label), make("dd", text)]),
  );
}
