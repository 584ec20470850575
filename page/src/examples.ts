import five from "../../instances/example.csv";
import fifty from "../../instances/known-optima/S4_50_0.csv";
import week from "../../instances/week/monday.csv";

interface Example {
  title: string;
  name: string;
  text: string;
  settings: Record<string, string>;
}

export const examples: Example[] = [
  { title: "5 jobs, to see how it works", name: "example.csv", text: five, settings: {} },
  {
    title: "A week of 45 orders, in two shifts",
    name: "monday.csv",
    text: week,
    settings: {
      job: "Order",
      line: "Line",
      p1: "Paint (min)",
      p2: "Assembly (min)",
      weight: "Priority",
      "--weights": "1=10,2=3,3=1",
      "--objective": "tardiness",
      "--clock": "2026-03-02T06:00",
      "--shifts": "Mon-Fri",
    },
  },
  { title: "50 jobs with long waits", name: "long-waits.csv", text: fifty, settings: {} },
];
