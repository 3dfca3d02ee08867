/** The report of `aisleway compare`. */

import { caseColour } from "viewer/reports/curves";
import { type Heading, showNotice, showTable } from "viewer/shared/figures";
import { element, format, make } from "viewer/shared/page";

const FIGURES = [
  { key: "totalDistance", title: "Total path", unit: "cells", note: "cells driven", decimals: 0 },
  { key: "steps", title: "Time", unit: "steps", note: "steps until the last task is done", decimals: 0 },
  { key: "solverCalls", title: "Solver calls", unit: "plans", note: "plans worked out", decimals: 0 },
  { key: "planningSeconds", title: "Solver time", unit: "seconds", note: "seconds", decimals: 3 },
] as const;
const RESCUES = [
  { key: "traps", title: "Traps" },
  { key: "fullZones", title: "Full zones" },
  { key: "deadlocks", title: "Deadlocks" },
  { key: "solverLimits", title: "Solver limits" },
] as const;

type Figure = (typeof FIGURES)[number];
type Row = Record<Figure["key"], number | null> & {
  planner: string;
  dispatch: string;
  note?: string;
  status?: string;
  provenShare: number | null;
  rescues: Record<(typeof RESCUES)[number]["key"], number | null>;
};

const { seeds, planners, runs, verdict } = JSON.parse(element("summary", HTMLScriptElement).text) as {
  seeds: number;
  planners: Row[];
  runs: Row[];
  verdict: string;
};
element("subtitle", HTMLElement).textContent =
  `The same shelves, robots and work under each planner · ${seeds === 1 ? "one seed" : `bars are means of ${seeds} seeds, dots single runs`} · less is better`;
showNotice(`Verdict: ${verdict}`);
for (const { planner, note } of planners) if (note) showNotice(`${planner}: ${note}`);
element("charts", HTMLElement).append(...FIGURES.map(barChart));
showTable(
  [
    "Planner",
    "Dispatcher",
    ...FIGURES.map(({ title, unit }): Heading => [title, unit]),
    ...RESCUES.map(({ title }): Heading => [title, "times a run"]),
    ["Proven optimal", "% of zone plans"],
  ],
  planners.map((row) => [
    row.planner,
    row.dispatch,
    ...FIGURES.map(({ key, decimals }) => show(row[key], decimals)),
    ...RESCUES.map(({ key }) => show(row.rescues[key], 1)),
    row.provenShare === null ? "–" : `${format(Math.floor(1000 * row.provenShare) / 10, 1)}%`,
  ]),
);

function show(value: number | null, decimals: number): string {
  return value === null ? "–" : format(value, decimals);
}

function barChart(figure: Figure): HTMLElement {
  const finished = runs.filter(({ status }) => status === "finished");
  const peak = Math.max(Number.MIN_VALUE, ...finished.map((run) => run[figure.key] ?? 0));
  const share = (row: Row): string => `${(100 * (row[figure.key] ?? 0)) / peak}%`;
  const bars = make("div");
  bars.className = "bars";
  planners.forEach((means, index) => {
    const bar = make("b");
    Object.assign(bar.style, { width: share(means), background: `var(--${caseColour(index)})` });
    const track = make("div", bar);
    for (const run of finished.filter(({ planner }) => planner === means.planner))
      track.appendChild(make("i")).style.left = share(run);
    bars.append(make("span", means.planner), track, make("strong", show(means[figure.key], figure.decimals)));
  });
  const chart = make("figure", make("figcaption", figure.title, make("span", figure.note)), bars);
  chart.className = "card";
  return chart;
}
