import { element, make } from "viewer/shared/page";

export type Figure = [name: string, value: string, note: string];

export function showFigures(figures: Figure[]): void {
  element("figures", HTMLElement).replaceChildren(
    ...figures.map(([name, value, note]) => make("div", make("dt", name), make("dd", value, make("small", note)))),
  );
}

/** What a colour or a symbol stands for. */
export interface Key {
  label: string;
  background: string;
  isRound?: boolean;
  /** Text to show in place of a patch of colour. */
  symbol?: string;
}

export function legendItem({ label, background, isRound = false, symbol = "" }: Key): HTMLElement {
  const swatch = make("i", symbol);
  swatch.style.background = background;
  swatch.classList.toggle("round", isRound);
  return make("li", swatch, label);
}

export function showNotice(text: string): void {
  const notice = element("notice", HTMLElement);
  notice.append(notice.hidden ? text : `\n${text}`);
  notice.hidden = false;
}

/** A column of figures has its unit. */
export type Heading = string | [name: string, unit: string];

/** Longer text may break anywhere, so that one long id cannot push the other columns off the page. */
const LONGEST_UNBROKEN = 20;

export function showTable(headings: Heading[], rows: string[][], id = "table"): void {
  element(id, HTMLElement).append(
    make("thead", make("tr", ...headings.map(headingCell))),
    make("tbody", ...rows.map((row) => make("tr", ...row.map(valueCell)))),
  );
}

function headingCell(heading: Heading): HTMLElement {
  return typeof heading === "string" ? make("th", heading) : make("th", heading[0], " ", make("small", heading[1]));
}

function valueCell(value: string): HTMLElement {
  const cell = make("td", value);
  cell.classList.toggle("long", value.length > LONGEST_UNBROKEN);
  return cell;
}
