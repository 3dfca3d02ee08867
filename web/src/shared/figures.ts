import { element, make } from "viewer/shared/page";

export type Figure = [name: string, value: string, note: string];

export function showFigures(figures: Figure[]): void {
  element("figures", HTMLElement).replaceChildren(
    ...figures.map(([name, value, note]) => make("div", make("dt", name), make("dd", value, make("small", note)))),
  );
}

export function showNotice(text: string): void {
  const notice = element("notice", HTMLElement);
  notice.append(notice.hidden ? text : `\n${text}`);
  notice.hidden = false;
}

export function showTable(headings: string[], rows: string[][], id = "table"): void {
  element(id, HTMLElement).append(
    make("thead", make("tr", ...headings.map((heading) => make("th", heading)))),
    make("tbody", ...rows.map((row) => make("tr", ...row.map((value) => make("td", value))))),
  );
}
