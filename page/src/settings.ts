// The form, whose controls are named after the program's flags.
import { byId, make } from "./dom";
import { Flags } from "./messages";

export type Control = HTMLInputElement | HTMLSelectElement;

export interface Offer {
  columns: { label: string; choice: string }[];
  /** The label of the column that each field has now. */
  fields: Record<string, string>;
}

const MAIN_FIELDS = {
  job: "Name of the job",
  p1: "Time on machine 1 (p1)",
  lag: "Wait between (lag)",
  p2: "Time on machine 2 (p2)",
  due: "Due date",
  weight: "Weight or priority",
};
const MORE_FIELDS = {
  line: "Line of the order",
  release: "Earliest start (release)",
  deadline: "Deadline",
  after: "Comes after",
  max_lag: "Longest wait (max_lag)",
  setup1: "Setup on machine 1",
  setup2: "Setup on machine 2",
  quantity: "Pieces, for times per piece",
};

export const form = byId<HTMLFormElement>("settings");

const menus = Object.entries({ "main-columns": MAIN_FIELDS, "more-columns": MORE_FIELDS }).flatMap(
  ([id, fields]) =>
    Object.entries(fields).map(([name, label]) => {
      const menu = Object.assign(make("select", new Option("Automatic", "")), { name });
      byId(id).append(make("label", label, menu));
      return menu;
    }),
);

export function control(name: string): Control {
  return form.elements.namedItem(name) as Control;
}

/** A choice that the file lacks stays, so that the program can say so. */
export function offerColumns({ columns, fields }: Offer): void {
  for (const menu of menus) {
    const chosen = menu.value;
    const found = fields[menu.name];
    const options = [
      new Option(found && !chosen ? `${found} (found)` : "Automatic", ""),
      ...columns.map(({ label, choice }) => new Option(label, choice)),
      menu.name === "line" ? new Option("Count the lines", "row") : new Option("None", "none"),
    ];
    if (!options.some(({ value }) => value === chosen)) options.push(new Option(chosen));
    const outline = (list: HTMLOptionElement[]) => list.map((each) => each.outerHTML).join();
    if (outline(options) !== outline([...menu.options])) menu.replaceChildren(...options);
    menu.value = chosen;
  }
}

function choose(own: Control, value: string): void {
  own.value = own.type === "datetime-local" ? value.replace(" ", "T") : value;
  if (own instanceof HTMLSelectElement && own.value !== value) {
    own.append(new Option(value, value, false, true));
  }
}

export function preset(values: Record<string, string>): void {
  form.reset();
  for (const [name, value] of Object.entries(values)) choose(control(name), value);
}

/** A choice of --columns goes to the menu of its field. */
function controlsOf(flags: Flags): [Control, string][] {
  return flags.flatMap(([name, value]) => {
    const menu = menus.find((each) => name === "--columns" && value.startsWith(`${each.name}=`));
    const own = menu ?? control(name);
    return own ? [[own, menu ? value.slice(menu.name.length + 1) : value]] : [];
  });
}

/** Lists gain an item, and all else is replaced. */
export function takeFlags(flags: Flags): void {
  for (const [own, value] of controlsOf(flags)) {
    const before = own.hasAttribute("data-list") ? own.value : "";
    choose(own, [before, value].filter(Boolean).join(own.dataset.list || ","));
    own.closest("details")?.setAttribute("open", "");
  }
}

/** A menu names in its first choice what is in force without one, and a field in a line below. */
export function showRecorded(flags: Flags): void {
  for (const note of form.querySelectorAll(".recorded")) note.remove();
  for (const first of form.querySelectorAll<HTMLOptionElement>("[data-text]")) {
    first.text = first.dataset.text ?? "";
  }
  const recorded = new Map<Control, string[]>();
  for (const [own, value] of controlsOf(flags)) {
    recorded.set(own, [...recorded.get(own) ?? [], value]);
  }
  for (const [own, values] of recorded) {
    if (menus.some((menu) => menu === own)) continue; // they name what was found
    const options = own instanceof HTMLSelectElement ? [...own.options] : [];
    const text = options.find(({ value }) => value === values[0])?.text ?? values.join("; ");
    const [first] = options;
    if (first) {
      first.dataset.text ??= first.text;
      first.text = `${text || "Yes"} (earlier plan)`;
    } else {
      const note = make("small", `Earlier plan: ${text || "yes"}`);
      own.after(Object.assign(note, { className: "recorded" }));
    }
  }
}

/** With a clock, --now is a date. */
export function setDated(dated: boolean): void {
  const now = control("--now");
  const type = dated ? "datetime-local" : "text";
  if (now.type !== type && !now.value) now.setAttribute("type", type);
}

function valueOf(own: Control): string {
  if (own.type === "datetime-local") return own.value.replace("T", " ");
  if (own.name === "--shifts" && own.value) {
    return `${own.value} ${control("opens").value}-${
      control("closes").value.replace("00:00", "24:00")
    }`;
  }
  const chosen = own.name === "--columns" ? menus.filter(({ value }) => value) : [];
  return [...chosen.map(({ name, value }) => `${name}=${value}`), own.value.trim()].filter(Boolean)
    .join(",");
}

export function flagOf(name: string): Flags {
  const own = control(name);
  if (own.type === "checkbox" && !own.matches(":checked")) return [];
  if (own.type === "checkbox" && !own.hasAttribute("value")) return [[name, ""]];
  return valueOf(own) ? [[name, valueOf(own)]] : [];
}

/** All but those for replanning. */
export function readingFlags(): Flags {
  const controls = [...form.querySelectorAll<Control>("[name^='--']")];
  return controls.filter((own) => !own.closest("#replanning")).flatMap(({ name }) => flagOf(name));
}
