// The plan's table, in which jobs are chosen and moved.
import { byId, fillTable } from "./dom";
import { Plan } from "./planner";

export class OrderTable {
  private rows: HTMLTableRowElement[] = [];
  private order: string[] = [];
  private started = 0;
  private chosen = 0;
  private table = byId("order");

  /** Both get the jobs that have not started: all in their new order, or down to the chosen one. */
  constructor(private moved: (order: string[]) => void, fixed: (first: string[]) => void) {
    byId("up").onclick = () => this.move(this.chosen - 1);
    byId("down").onclick = () => this.move(this.chosen + 1);
    byId("fix").onclick = () => fixed(this.order.slice(this.started, this.chosen + 1));
    this.table.onkeydown = (event) => this.press(event);
    this.table.onclick = this.table.ondragstart = (event: Event) => this.choose(this.rowOf(event));
    this.table.addEventListener(
      "dragstart",
      (event) => event.dataTransfer?.setData("application/x-job", "job"),
    );
    this.table.ondragover = (event) => {
      if (!event.dataTransfer?.types.includes("application/x-job")) return;
      event.preventDefault();
      this.mark(this.rowOf(event));
    };
    this.table.ondragend = () => this.mark(-1);
    this.table.ondrop = (event) => {
      if (event.dataTransfer?.types.includes("application/x-job")) this.move(this.rowOf(event));
    };
  }

  show({ rows: [head = [], ...body], result, own }: Plan, machines: string[]): void {
    const focused = this.table.contains(document.activeElement);
    const heading = (name: string) =>
      name.replace(
        /^(start|end)([12])$|^(setup)([12])_start$/,
        (_, what, of, setup, setupOf) => `${machines[(of ?? setupOf) - 1]}: ${what ?? setup}`,
      );
    const isLate = (at: number) => Number(body[at]?.[head.indexOf("lateness")]) > 0;
    this.order = [...result.sequence];
    this.started = result.replan?.started.length ?? 0;
    const fixed = own ? 0 : result.first?.length ?? 0;
    const remark = (at: number) =>
      [at < this.started ? "started" : at < fixed && "fixed", isLate(at) && "late"].filter(Boolean)
        .join(", ");
    this.rows = fillTable("order", [
      ["No.", ...head.map(heading)],
      ...body.map((cells, at) => [`${at + 1} ${remark(at)}`.trim(), ...cells]),
    ]);
    this.rows.forEach((row, at) => {
      row.draggable = at >= this.started;
      row.classList.toggle("late", isLate(at));
    });
    this.choose(Math.min(Math.max(this.chosen, this.started), this.rows.length - 1));
    if (focused) this.rows[this.chosen]?.focus();
  }

  private rowOf({ target }: Event): number {
    return this.rows.findIndex((row) => row.contains(target as Node));
  }

  private mark(target: number): void {
    this.rows.forEach((row, at) => row.classList.toggle("target", at === target));
  }

  private choose(chosen: number): void {
    if (!this.rows[chosen]) return;
    this.chosen = chosen;
    this.rows.forEach((row, at) => {
      row.tabIndex = at === chosen ? 0 : -1;
      row.setAttribute("aria-selected", String(at === chosen));
    });
  }

  private move(to: number): void {
    if (!this.rows[to] || to === this.chosen || Math.min(to, this.chosen) < this.started) return;
    this.order.splice(to, 0, ...this.order.splice(this.chosen, 1));
    this.choose(to);
    this.moved(this.order.slice(this.started));
  }

  private press(event: KeyboardEvent): void {
    const places: Record<string, number> = {
      ArrowUp: this.chosen - 1,
      ArrowDown: this.chosen + 1,
      Home: event.altKey ? this.started : 0,
      End: this.rows.length - 1,
    };
    const to = places[event.key];
    if (to === undefined) return;
    event.preventDefault();
    if (event.altKey) this.move(to);
    else this.choose(to);
    this.rows[this.chosen]?.focus();
  }
}
