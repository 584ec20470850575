// The best plan and the bound over time.
import { byId } from "./dom";
import { percent } from "./text";

export interface Report {
  seconds: string;
  objective: string;
  lower_bound: string;
  gap: string;
}

const [LEFT, RIGHT, TOP, BOTTOM] = [4, 500, 12, 122];

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

function draw(reports: Report[], last: Report): SVGElement {
  // The first moments would squeeze all the rest into a line.
  const from = reports.find(({ seconds }) => +seconds >= +last.seconds / 20) ?? last;
  const [high, low] = [+from.objective, +from.lower_bound];
  const x = (seconds: string) => LEFT + (RIGHT - LEFT) * +seconds / +last.seconds;
  const y = (value: string) =>
    TOP + (BOTTOM - TOP) * Math.min(1, Math.max(0, (high - +value) / (high - low)));
  const plot = shape("svg", {
    viewBox: "0 0 720 150",
    role: "img",
    "aria-label": "The best plan and the bound over time",
  });
  const line = (
    key: "objective" | "lower_bound",
    label: string,
    stroke: string,
    dashes: string,
    shift: number,
  ) => {
    const steps = reports.map((report, at) =>
      at === 0 ? `M${LEFT} ${y(report[key])}` : `H${x(report.seconds)}V${y(report[key])}`
    );
    plot.append(
      shape("path", {
        d: steps.join(""),
        fill: "none",
        stroke,
        "stroke-width": 2,
        "stroke-dasharray": dashes,
      }),
      shape(
        "text",
        { x: RIGHT + 8, y: y(last[key]) + shift, fill: stroke },
        `${label} ${last[key]}`,
      ),
    );
  };
  plot.append(
    shape("path", {
      d: `M${LEFT} ${TOP - 8}V${BOTTOM + 8}H${RIGHT}`,
      fill: "none",
      stroke: "#87929f",
    }),
    shape("text", { x: LEFT, y: BOTTOM + 23 }, "0 s"),
    shape(
      "text",
      { x: RIGHT, y: BOTTOM + 23, "text-anchor": "end" },
      `${(+last.seconds).toFixed(1)} s`,
    ),
  );
  if (high === low) return plot;
  line("objective", "best plan", "#00619b", "", -1);
  line("lower_bound", "no plan is below", "#8a4b00", "6 3", 13);
  return plot;
}

export class Progress {
  private reports: Report[] = [];

  constructor() {
    byId("plot").replaceChildren();
    byId("progress").textContent = "Solving …";
  }

  add(report: Report): void {
    const same = (other?: Report) =>
      other?.objective === report.objective && other.lower_bound === report.lower_bound;
    if (same(this.reports[this.reports.length - 2])) this.reports.pop();
    this.reports.push(report);
    byId("progress").textContent = `${(+report.seconds).toFixed(1)} s, with a gap of ${
      percent(+report.gap)
    }`;
    if (+report.seconds > 0.3) byId("plot").replaceChildren(draw(this.reports, report));
  }
}
