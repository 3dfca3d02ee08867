/** The report of a warehouse run in steps. */

import { legendOf } from "viewer/floor/legend";
import { present } from "viewer/replay/playback";
import { Replay } from "viewer/replay/replay";
import { parseTrace } from "viewer/replay/trace";
import { IN_STEPS, orderCharts, orderFigures } from "viewer/reports/order-summary";
import {
  describeFloor,
  overLowerBound,
  type RunSummary,
  robotsByState,
  showSummary,
  showsTasks,
  showTables,
} from "viewer/reports/run-summary";
import { throughput } from "viewer/shared/chart";
import { type Figure, showNotice } from "viewer/shared/figures";
import { element, format, unpack } from "viewer/shared/page";

interface Summary extends RunSummary {
  steps: number;
  throughput: number;
  totalDistance: number;
}

const run = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
const taskFigures: Figure[] = [
  ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
  ["Throughput", format(100 * run.throughput, 1), "tasks per 100 steps"],
  ["Mean task time", `${format(run.taskTimeMean)} steps`, `95% within ${format(run.taskTimeP95)} steps`],
  ["Distance", format(run.totalDistance), "cells driven"],
];
showSummary(
  run,
  [
    ["Steps", format(run.steps), overLowerBound(run, run.steps)],
    ...orderFigures(run, IN_STEPS, run.steps, run.totalDistance),
    ...(showsTasks(run) ? taskFigures : []),
  ],
  `step ${format(run.steps)}`,
);
const replay = new Replay(parseTrace(await unpack("data").text()));
describeFloor(replay.floor, run.robots);
const isCutShort = replay.lastStep < run.steps;
showTables(run, replay.floor, isCutShort ? [] : replay.samples);
if (isCutShort) showNotice(`The replay and charts hold the first ${format(replay.lastStep)} steps; the figures, all.`);
present(replay, legendOf(replay.floor, showsTasks(run)), [
  ...orderCharts(run, replay.samples, IN_STEPS),
  ...(showsTasks(run) ? [throughput(replay.samples)] : []),
  robotsByState(replay.samples),
]);
