/** The figures, charts and shortages of a run with orders. */

import type { Sample } from "viewer/replay/trip-replay";
import { type ChartData, rates } from "viewer/shared/chart";
import { type Figure, showNotice, showTable } from "viewer/shared/figures";
import { element, format, formatDuration } from "viewer/shared/page";

/** The keys of `aisleway run --json` for orders. */
export interface OrderRun {
  ordersDone?: number;
  unitsPicked?: number;
  orders?: {
    count: number;
    /** Not where the figures were read from a trace or a timeline. */
    short?: number;
    linesPicked: number;
    unitsStowed: number;
    visits: number;
    unitsPerVisit: number;
    orderTimeMean: number;
    orderTimeP95: number;
    // A trace or a timeline has no due times.
    withDueTime?: number;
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
  duration: (time: number) => string;
  rateDecimals: number;
  period: number;
  perPeriod: string;
  distance: string;
}

export const IN_STEPS: Measures = {
  duration: (steps) => `${format(steps)} steps`,
  rateDecimals: 1,
  period: 100,
  perPeriod: "per 100 steps",
  distance: "Cells",
};
export const IN_SECONDS: Measures = {
  duration: formatDuration,
  rateDecimals: 0,
  period: 3600,
  perPeriod: "an hour",
  distance: "Metres",
};

/** `length` is the time over which rates are taken. */
export function orderFigures(run: OrderRun, measures: Measures, length: number, distance: number): Figure[] {
  const { orders, ordersDone = 0, unitsPicked = 0 } = run;
  if (!orders) return [];
  const stowed: Figure[] = orders.unitsStowed > 0 ? [["Units stowed", format(orders.unitsStowed), "of receipts"]] : [];
  if (orders.count === 0) return stowed;

  const { duration, rateDecimals, period, perPeriod } = measures;
  const rate = (count: number): string => format(length > 0 ? (period * count) / length : 0, rateDecimals);
  const perUnit = unitsPicked > 0 ? format(distance / unitsPicked, 1) : "–";
  const short = orders.short ? `, ${format(orders.short)} short` : "";
  return [
    [`Orders ${perPeriod}`, rate(ordersDone), `${format(ordersDone)} of ${format(orders.count)} done${short}`],
    [`Lines ${perPeriod}`, rate(orders.linesPicked), `${format(orders.linesPicked)} picked`],
    [`Units ${perPeriod}`, rate(unitsPicked), `${format(unitsPicked)} picked`],
    [
      "Units a shelf visit",
      format(orders.unitsPerVisit, 2),
      `in ${format(orders.visits)} ${orders.visits === 1 ? "visit" : "visits"}`,
    ],
    [`${measures.distance} a unit`, perUnit, `${format(distance)} driven`],
    ["Mean order time", duration(orders.orderTimeMean), `95% within ${duration(orders.orderTimeP95)}`],
    ...lateFigure(orders, measures),
    ...stowed,
  ];
}

function lateFigure(orders: NonNullable<OrderRun["orders"]>, { duration }: Measures): Figure[] {
  const { withDueTime, late, latenessMean = 0, latenessMost = 0 } = orders;
  if (late === undefined) return [];
  if (withDueTime === 0) return [["Late orders", "–", "none with a due time"]];
  const lateness = late > 0 ? `by ${duration(latenessMean)}, at most ${duration(latenessMost)}` : "none overdue";
  return [["Late orders", format(late), lateness]];
}

/** `tick` is the length of a sample's step, in the measures' unit of time. */
export function orderCharts({ orders }: OrderRun, samples: Sample[], measures: Measures, tick = 1): ChartData[] {
  if (!orders?.count) return [];
  return (["orders", "units"] as const).map((key) => {
    const progress = samples.map((sample) => ({ step: sample.step, done: sample[key] }));
    return rates(progress, measures.period / tick, `${key} ${measures.perPeriod}`);
  });
}

/** `replayedShort` is the replay's count of short orders, if it holds the whole run. */
export function showShortages({ orders }: OrderRun, replayedShort = 0): void {
  const short = orders?.short ?? replayedShort;
  if (short > 0)
    showNotice(
      `${format(short)} ${short === 1 ? "order ends short, and does" : "orders end short, and do"} not count as done.`,
    );
  if (!orders?.shortageCount) return;
  const { shortages, shortageCount } = orders;
  const lines = `${format(shortageCount)} order ${shortageCount === 1 ? "line" : "lines"}`;
  const extent = shortageCount > shortages.length ? `, the first ${format(shortages.length)}` : "";
  showNotice(`The stock could not fill ${lines}. See the shortages at the foot of the page.`);
  showTable(
    ["Order", "SKU", ["Missing", "units"]],
    shortages.map(({ order, sku, units }) => [order, sku, format(units)]),
    "shortages",
  );
  element("shortages", HTMLTableElement).createCaption().textContent = `Shortages${extent}`;
}
