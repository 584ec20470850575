// The program's own output as values, and values as its arguments.
import { Flags, Request } from "./messages";

/** Numbers stay text, since a cost may have more digits than a double. */
export function parseJson<Shape>(text: string): Shape {
  const quoted = (token: string) => token.startsWith('"') ? token : `"${token}"`;
  return JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, quoted));
}

/** Without the apostrophe that keeps a spreadsheet from running a cell. */
export function cellsOf(csv: string): string[][] {
  const rows: string[][] = [[]];
  for (
    const [, quoted, plain = "", end] of csv.matchAll(/(?:"([^"]*(?:""[^"]*)*)"|([^,\n]*))(,|\n)/gy)
  ) {
    rows[rows.length - 1]?.push(
      (quoted?.replaceAll('""', '"') ?? plain).replace(/^'(?='*[-=+@\t\r])/, ""),
    );
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/** Exactly, of two decimals. */
export function difference(minuend: string, subtrahend: string): string {
  const places = Math.max(...[minuend, subtrahend].map((text) => text.split(".")[1]?.length ?? 0));
  const steps = (text: string) => {
    const [whole = "", part = ""] = text.split(".");
    return BigInt(whole + part.padEnd(places, "0"));
  };
  const value = steps(minuend) - steps(subtrahend);
  const digits = String(value < 0 ? -value : value).padStart(places + 1, "0");
  const point = digits.length - places;
  return (value < 0 ? "-" : "") +
    `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}

export function percent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(2))}%`;
}

/** Quotes also keep a name from being taken for a file's. */
export function nameList(names: string[]): string {
  return names.map((name) => /^\w[\w/-]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`)
    .join(",");
}

function wordsOf([name, value]: Flags[number]): string[] {
  if (!value) return [name];
  return value.startsWith("-") ? [`${name}=${value}`] : [name, value];
}

/** What makes the program do the same. */
export function commandLine(command: string, { file, flags }: Request): string {
  const quoted = (word: string) => {
    if (/^[\w./,:=+-]+$/.test(word)) return word;
    return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
  };
  return ["flowlag", command, file, ...flags.flatMap(wordsOf)].map(quoted).join(" ");
}
