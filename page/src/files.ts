// A plan's files: the chart on the page, and all of them to save.
import { byId, make } from "./dom";
import { Plan, textOf } from "./planner";
import { commandLine } from "./text";

const KINDS = { xlsx: "Workbook", csv: "CSV", json: "JSON", svg: "Chart", proof: "Proof" };

export function showChart(plan: Plan): void {
  // The page's policy allows no style of the chart's own, and only its root has one.
  const text = textOf(plan, "svg").replace(/ style="[^"]*"/, "");
  const chart = text && new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  byId("chart").replaceChildren(chart);
}

export function offerFiles(plan: Plan): void {
  for (const link of byId("downloads").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  const links = Object.entries(KINDS).flatMap(([ending, kind]) => {
    const download = `${plan.problem.stem}.${ending}`;
    const bytes = plan.files.get(download);
    if (!bytes) return [];
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    return Object.assign(make("a", kind), { className: "button", href, download });
  });
  byId("downloads").replaceChildren(...links);
  byId("command").textContent = commandLine(plan.command, plan.request);
}
