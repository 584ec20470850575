// The program's warnings and errors. Each flag in them leads to its control.
import { byId, make } from "./dom";
import { Control, form } from "./settings";

const FLAG = /(--columns ['"]?\w+(?==)|--[a-z]+(?:-[a-z]+)?\d?)/;

function controlFor(flag: string): Control | null {
  const field = flag.startsWith("--columns")
    ? /\w+$/.exec(flag)?.[0]?.replace("columns", "job")
    : flag;
  return (form.elements.namedItem(field ?? "") ??
    form.elements.namedItem(flag.split(" ")[0] ?? "")) as Control | null;
}

function reveal(control: Control): void {
  control.closest("details")?.setAttribute("open", "");
}

function linked(message: string): (Node | string)[] {
  return message.split(FLAG).map((part, at) => {
    const control = at % 2 === 1 && controlFor(part);
    if (!control) return part;
    const link = Object.assign(make("a", part), { href: "#", title: "Go to this setting" });
    link.onclick = (event) => {
      event.preventDefault();
      reveal(control);
      control.focus();
    };
    return link;
  });
}

export function showWarnings(id: string, warnings: string[]): void {
  byId(id).replaceChildren(...warnings.map((text) => make("li", "Warning: ", ...linked(text))));
}

export function errorNote(message: string): HTMLElement {
  const note = make("p", make("strong", "Error: "), ...linked(message));
  note.className = "error";
  note.setAttribute("role", "alert");
  return note;
}

export function clearErrors(): void {
  for (const note of document.querySelectorAll(".error")) note.remove();
  for (const control of form.elements) control.removeAttribute("aria-invalid");
}

/** Gives the note of the first problem. */
export function showError(problems: string, elsewhere: string): HTMLElement {
  return problems.split("\n").map((problem) => showProblem(problem, elsewhere))[0] ??
    byId(elsewhere);
}

/** Beside the control of the last flag that the message names, or else in that other place. */
function showProblem(message: string, elsewhere: string): HTMLElement {
  const control = message.split(FLAG).flatMap((part, at) => at % 2 === 1 && controlFor(part) || [])
    .pop();
  const note = errorNote(message);
  if (control) reveal(control);
  if (control?.name !== "job") control?.setAttribute("aria-invalid", "true"); // it only begins a list
  (control?.closest(".fields") ?? byId(elsewhere)).append(note);
  return note;
}
