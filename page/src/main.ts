// The page's steps, one after the other.
import { byId, fillTable, make } from "./dom";
import { compiled } from "./engine";
import { offerFiles, showChart } from "./files";
import { clearErrors, errorNote, showError, showWarnings } from "./notes";
import { OrderTable } from "./order";
import { Plan, price, Problem, read, solve, stop } from "./planner";
import { Progress, Report } from "./progress";
import { offerColumns, setDated, showRecorded, takeFlags } from "./settings";
import { currentProblem, watchSource } from "./source";
import { showSummary } from "./summary";
import { cellsOf, parseJson } from "./text";

/** The solver's own plan, and the one on the page, which the user may have changed. */
let plans: { best: Plan; shown: Plan; machines: string[] } | undefined;
let lastRead = { warnings: [] as string[], machines: [] as string[], error: "" };
let reading: Promise<unknown> = Promise.resolve();
// An answer counts only if nothing was asked since.
const asked = { readings: 0, plans: 0 };
const table = new OrderTable(
  move,
  (first) => plans && first.length > 0 && run(plans.best.problem, first),
);

async function readAgain(): Promise<void> {
  const problem = currentProblem();
  if (!problem) return;
  const turn = ++asked.readings;
  byId("outdated").hidden = false;
  const { outline, warnings, error } = await read(problem);
  if (turn !== asked.readings) return;
  lastRead = { warnings, machines: outline.machines ?? [], error };
  clearErrors();
  offerColumns(outline);
  showRecorded(outline.recorded ?? []);
  if (!error) setDated(Boolean(outline.clock));
  byId("reading").hidden = byId("solving").hidden = false;
  byId("read-summary").textContent =
    outline.summary?.replace(/\nColumns .*/, "").trim().replaceAll("\n", ". ").replaceAll(
      "  ",
      ": ",
    ) ?? "";
  showWarnings("read-warnings", warnings);
  fillTable("jobs", cellsOf(outline.jobs ?? ""));
  if (error) showError(error, "source-error");
  if (!outline.answer?.length) return;
  const button = make("button", "Take the likeliest reading");
  const offer = Object.assign(make("p", button, " Then check the settings that it has changed."), {
    className: "error",
  });
  button.onclick = () => {
    takeFlags(outline.answer ?? []);
    reading = readAgain();
  };
  byId("source-error").append(offer);
}

function show(plan: Plan): void {
  if (!plans) return;
  plans.shown = plan;
  byId("result").hidden = byId("saving").hidden = false;
  byId("plan").hidden = plan.result.sequence.length === 0;
  byId("move-error").replaceChildren();
  showSummary(plan, plans.best, lastRead.warnings);
  showChart(plan);
  table.show(plan, plans.machines);
  offerFiles(plan);
}

function setBusy(busy: boolean): void {
  for (const id of ["solve", "fix"]) byId<HTMLButtonElement>(id).disabled = busy;
  byId<HTMLButtonElement>("stop").disabled = !busy;
  byId(busy ? "stop" : "solve").focus();
}

async function run(problem: Problem, first: string[]): Promise<void> {
  await reading;
  // The solve keeps all columns, and so would not ask about any.
  if (lastRead.error && first.length === 0) {
    return document.querySelector(".error")?.scrollIntoView({ block: "center" });
  }
  const [turn, { machines }] = [asked.readings, lastRead];
  const progress = new Progress();
  clearErrors();
  setBusy(true);
  try {
    const limit = byId<HTMLSelectElement>("limit").value;
    const plan = await solve(
      problem,
      first,
      limit,
      (report) => progress.add(parseJson<Report>(report)),
    );
    ++asked.plans;
    const { seconds, objective, lower_bound, gap } = plan.result;
    if (objective !== null && !plan.result.replan) {
      progress.add({ seconds, objective, lower_bound, gap } as Report);
    }
    if (first.length === 0 || !plans) {
      plans = { best: plan, shown: plan, machines };
      byId("outdated").hidden = turn === asked.readings;
    }
    byId("progress").textContent = `Ended after ${Number(seconds).toFixed(1)} s`;
    setBusy(false);
    show(plan);
    byId("result-title").focus({ preventScroll: true });
    byId("result").scrollIntoView({ block: "start" });
  } catch (error) {
    byId("progress").textContent = "";
    setBusy(false);
    showError((error as Error).message, "solve-error").scrollIntoView({ block: "center" });
  }
}

async function move(order: string[]): Promise<void> {
  if (!plans) return;
  const turn = ++asked.plans;
  try {
    const plan = await price(plans.best.problem, order, Boolean(plans.best.result.replan));
    if (turn === asked.plans) show(plan);
  } catch (error) {
    if (turn !== asked.plans) return;
    show(plans.shown);
    byId("move-error").append(errorNote(`the job cannot go there: ${(error as Error).message}`));
  }
}

watchSource(() => reading = readAgain(), (error) => showError(error.message, "source-error"));
byId("solve").onclick = () => {
  const problem = currentProblem();
  if (problem) run(problem, []);
};
byId("stop").onclick = stop;
byId("back").onclick = () => {
  ++asked.plans;
  if (plans) show(plans.best);
};
byId("print").onclick = () => print();
byId("zoom").oninput = () => {
  const zoom = byId<HTMLInputElement>("zoom").value;
  byId("chart").style.setProperty("--zoom", zoom);
  byId("chart").classList.toggle("tall", zoom === "1");
};
compiled.then(
  () => byId("state").hidden = true,
  (error) => byId("state").replaceChildren(errorNote(`this browser cannot run flowlag: ${error}`)),
);
