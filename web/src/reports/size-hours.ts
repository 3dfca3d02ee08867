/** The day hour by hour, as a chart. */

import { shape } from "viewer/reports/size-floor";
import { ticks } from "viewer/shared/chart";
import { legendItem } from "viewer/shared/figures";
import { format, make } from "viewer/shared/page";

export interface Hour {
  from: string;
  arrivals: number;
  done: number;
  backlog: number;
  charging: number;
}

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [680, 190, 40, 8, 20];
const MOST_LABELS = 13;

export function hoursFigure(hours: Hour[]): HTMLElement {
  const peak = Math.max(1, ...hours.flatMap((hour) => [hour.arrivals, hour.done, hour.backlog]));
  const slot = (WIDTH - LEFT) / hours.length;
  const x = (hour: number): number => LEFT + hour * slot;
  const y = (orders: number): number => HEIGHT - BOTTOM - (orders / peak) * (HEIGHT - TOP - BOTTOM);
  const bars = (colour: string, offset: number, pick: (hour: Hour) => number): Element => {
    const outlines = hours.map(
      (hour, index) => `M${x(index + offset)} ${y(0)}V${y(pick(hour))}h${0.4 * slot}V${y(0)}z`,
    );
    return shape("path", { fill: `var(--${colour})`, d: outlines.join("") });
  };
  const scale = ticks(0, peak, 5).flatMap((orders) => [
    shape("path", { class: "rule", d: `M${LEFT} ${y(orders)}H${WIDTH}` }),
    shape("text", { x: LEFT - 6, y: y(orders), class: "scale" }, format(orders)),
  ]);
  const labels = hours.flatMap(({ from }, index) =>
    index % Math.ceil(hours.length / MOST_LABELS) === 0 ? [shape("text", { x: x(index), y: HEIGHT - 7 }, from)] : [],
  );
  const backlog = hours.map((hour, index) => `L${x(index + 1)} ${y(hour.backlog)}`).join("");
  const chart = shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Orders by the hour; the table has the figures" },
    ...scale,
    bars("wanted", 0.1, (hour) => hour.arrivals),
    bars("accent", 0.5, (hour) => hour.done),
    shape("path", { class: "backlog", d: `M${x(0)} ${y(0)}${backlog}` }),
    ...labels,
  );
  const legend = make(
    "ul",
    legendItem({ label: "Arrivals", background: "var(--wanted)" }),
    legendItem({ label: "Done", background: "var(--accent)" }),
    legendItem({ label: "Backlog", background: "var(--delivering)" }),
  );
  legend.className = "legend";
  const figure = make("figure", make("figcaption", "The day", make("span", "orders, on one seed")), chart, legend);
  figure.className = "card hours";
  return figure;
}
