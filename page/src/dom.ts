// Elements. Text goes in as text nodes only, so that a user's cells are never markup.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

const MOST_ROWS = 2000;

/** The first row holds the headings. Returns the others. */
export function fillTable(id: string, [head = [], ...body]: string[][]): HTMLTableRowElement[] {
  const row = (cells: string[], tag: "th" | "td") =>
    make("tr", ...cells.map((cell) => make(tag, cell)));
  const rows = body.slice(0, MOST_ROWS).map((cells) => row(cells, "td"));
  const table = byId(id);
  table.replaceChildren();
  if (body.length > MOST_ROWS) {
    table.append(make("caption", `These are the first ${MOST_ROWS} of ${body.length}.`));
  }
  if (head.length > 0) table.append(make("thead", row(head, "th")), make("tbody", ...rows));
  return rows;
}
