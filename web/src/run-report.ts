/** The report of a warehouse run. */

import { type ChartData, throughput } from "viewer/chart";
import { showFigures, showNotice, showTable } from "viewer/figures";
import { warehouseLegend } from "viewer/legend";
import { element, format, unpack } from "viewer/page";
import { present } from "viewer/playback";
import { Replay } from "viewer/replay";
import { IDLE, STATES } from "viewer/scene";
import { parseTrace } from "viewer/trace";

/** The keys of `aisleway run --json` that the page shows. */
interface Summary {
  status: string;
  stall?: string;
  reason?: string;
  steps: number;
  robots: number;
  tasks: number;
  tasksDone: number;
  throughput: number;
  taskTimeMean: number;
  taskTimeP95: number;
  totalDistance: number;
  // The rest are missing where the figures were read from a trace.
  robotUse?: number;
  stationUse?: number;
  lowerBound?: number;
  charges?: number;
  chargingShare?: number;
  faults?: number;
  reslots?: number;
  seconds?: number | null;
  picksPerHour?: number | null;
  stations?: { x: number; y: number; picks: number; idleShare: number; queueMean: number; queueMost: number }[];
}

const summary = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
showSummary(summary);
const replay = new Replay(parseTrace(await unpack("data")));
describeRun();
present(replay, warehouseLegend(replay.floor), makeCharts());

function showSummary(run: Summary): void {
  showFigures([
    ["Steps", format(run.steps), run.lowerBound ? `${format(run.steps / run.lowerBound, 2)} × lower bound` : ""],
    ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
    ["Throughput", format(100 * run.throughput, 1), "tasks per 100 steps"],
    ["Mean task time", format(run.taskTimeMean), `95% within ${format(run.taskTimeP95)} steps`],
    ["Distance", format(run.totalDistance), "cells driven"],
    ...share("Robot use", run.robotUse, "of the time on a task"),
    ...share("Station use", run.stationUse, "of the time on a pick"),
    ...(run.picksPerHour ? [figure("Picks per hour", run.picksPerHour, `in ${format(run.seconds ?? 0)} s`)] : []),
    ...(run.charges
      ? [figure("Charges", run.charges, `${format(100 * (run.chargingShare ?? 0))}% of robot time`)]
      : []),
    ...(run.faults ? [figure("Faults", run.faults, "breakdowns and delays")] : []),
    ...(run.reslots ? [figure("Re-slotted", run.reslots, "shelves")] : []),
  ]);
  if (run.stations)
    showTable(
      ["Station", "Picks", "Idle", "Mean queue", "Longest queue"],
      run.stations.map(({ x, y, picks, idleShare, queueMean, queueMost }) => [
        `(${x}, ${y})`,
        format(picks),
        `${format(100 * idleShare)}%`,
        format(queueMean, 2),
        format(queueMost),
      ]),
    );
  if (run.stall)
    showNotice(`${run.status === "blocked" ? "Tasks are left blocked" : "The run stalled"}:\n${run.stall}`);
  else if (run.reason) showNotice(`The run ends early: ${run.reason}`);
  else if (run.status !== "finished")
    showNotice(`The run was stopped after step ${format(run.steps)}, with tasks left.`);
}

function figure(name: string, value: number, note: string): [string, string, string] {
  return [name, format(value), note];
}

function share(name: string, value: number | undefined, note: string): [string, string, string][] {
  return value === undefined ? [] : [[name, `${format(100 * value)}%`, note]];
}

function describeRun(): void {
  const { width, height, tiles } = replay.floor;
  const count = (tile: string): string => format(tiles.split(tile).length - 1);
  element("subtitle", HTMLElement).textContent =
    `${width} × ${height} cells · Robots ${format(summary.robots)} · Shelves ${count("S")} · Stations ${count("P")}`;
  if (replay.lastStep < summary.steps)
    showNotice(`The replay and charts hold the first ${format(replay.lastStep)} steps; the figures, all.`);
}

function makeCharts(): ChartData[] {
  const { samples } = replay;
  const steps = samples.map((sample) => sample.step);
  const states = STATES.map((name, state) => ({ colour: name, values: samples.map((sample) => sample.states[state]) }));
  return [
    throughput(samples),
    { title: "Robots by state", note: "coloured as on the floor", steps, series: [...states.slice(1), states[IDLE]] },
  ];
}
