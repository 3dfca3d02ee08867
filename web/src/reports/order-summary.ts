/** The figures, charts and shortages of a run with orders. */

import type { Sample } from "viewer/replay/trip-replay";
import { type ChartData, rates } from "viewer/shared/chart";
import { type Figure, showNotice, showTable } from "viewer/shared/figures";
import { element, format } from "viewer/shared/page";

/** The keys of `aisleway run --json` for orders. */
export interface OrderRun {
  ordersDone?: number;
  unitsPicked?: number;
  orders?: {
    count: number;
    linesPicked: number;
    unitsStowed: number;
    visits: number;
    unitsPerVisit: number;
    orderTimeMean: number;
    orderTimeP95: number;
    // A trace or a timeline has no due times.
    late?: number;
    latenessMean?: number;
    latenessMost?: number;
    /** The first of `shortageCount`. */
    shortages: { order: string; sku: string; units: number }[];
    shortageCount: number;
  } | null;
}

/** How a page counts time and distance. A rate is for `period` units of time. */
export interface Measures {
  time: string;
  period: number;
  perPeriod: string;
  distance: string;
}

export const IN_STEPS: Measures = { time: "steps", period: 100, perPeriod: "per 100 steps", distance: "Cells" };
export const IN_SECONDS: Measures = { time: "s", period: 3600, perPeriod: "an hour", distance: "Metres" };

export function orderFigures(run: OrderRun, measures: Measures, length: number, distance: number): Figure[] {
  const { orders, ordersDone = 0, unitsPicked = 0 } = run;
  if (!orders) return [];
  const stowed: Figure[] = orders.unitsStowed > 0 ? [["Units stowed", format(orders.unitsStowed), "of receipts"]] : [];
  if (orders.count === 0) return stowed;

  const { time, period, perPeriod } = measures;
  const rate = (count: number): string => format(length > 0 ? (period * count) / length : 0, time === "s" ? 0 : 1);
  const duration = (value = 0): string => `${format(value)} ${time}`;
  const perUnit = unitsPicked > 0 ? format(distance / unitsPicked, 1) : "–";
  const lateness = `by ${duration(orders.latenessMean)}, at most ${duration(orders.latenessMost)}`;
  const late: Figure = ["Late orders", format(orders.late ?? 0), orders.late ? lateness : "none overdue"];
  return [
    [`Orders ${perPeriod}`, rate(ordersDone), `${format(ordersDone)} of ${format(orders.count)} done`],
    [`Lines ${perPeriod}`, rate(orders.linesPicked), `${format(orders.linesPicked)} picked`],
    [`Units ${perPeriod}`, rate(unitsPicked), `${format(unitsPicked)} picked`],
    [
      "Units a shelf visit",
      format(orders.unitsPerVisit, 2),
      `in ${format(orders.visits)} ${orders.visits === 1 ? "visit" : "visits"}`,
    ],
    [`${measures.distance} a unit`, perUnit, `${format(distance)} driven`],
    ["Mean order time", duration(orders.orderTimeMean), `95% within ${duration(orders.orderTimeP95)}`],
    ...(orders.late === undefined ? [] : [late]),
    ...stowed,
  ];
}

/** `tick` is the length of a sample's step, in the measures' unit of time. */
export function orderCharts({ orders }: OrderRun, samples: Sample[], measures: Measures, tick = 1): ChartData[] {
  if (!orders?.count) return [];
  return (["orders", "units"] as const).map((key) => {
    const progress = samples.map((sample) => ({ step: sample.step, done: sample[key] }));
    return rates(progress, measures.period / tick, `${key} ${measures.perPeriod}`);
  });
}

export function showShortages({ orders }: OrderRun): void {
  if (!orders?.shortageCount) return;
  const { shortages, shortageCount } = orders;
  const lines = `${format(shortageCount)} order ${shortageCount === 1 ? "line" : "lines"}`;
  const extent = shortageCount > shortages.length ? `, the first ${format(shortages.length)}` : "";
  showNotice(`The stock could not fill ${lines}. See the shortages at the foot of the page.`);
  showTable(
    ["Order", "SKU", "Units short"],
    shortages.map(({ order, sku, units }) => [order, sku, format(units)]),
    "shortages",
  );
  element("shortages", HTMLTableElement).createCaption().textContent = `Shortages${extent}`;
}
