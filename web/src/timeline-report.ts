/** The report of a warehouse run in seconds and metres. */

import { picksPerHour } from "viewer/chart";
import { type Figure, showNotice } from "viewer/figures";
import { warehouseLegend } from "viewer/legend";
import { IN_SECONDS, orderCharts, orderFigures } from "viewer/order-summary";
import { element, format, formatTime, unpack } from "viewer/page";
import { present } from "viewer/playback";
import {
  describeFloor,
  overLowerBound,
  type RunSummary,
  robotsByState,
  showSummary,
  showsTasks,
} from "viewer/run-summary";
import { parseTimeline } from "viewer/timeline";
import { TimelineReplay } from "viewer/timeline-replay";

interface Summary extends RunSummary {
  seconds: number;
  picksPerHour: number;
  metres: number;
}

const run = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
const taskFigures: Figure[] = [
  ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
  ["Throughput", format(run.picksPerHour), "picks an hour"],
  ["Mean task time", `${format(run.taskTimeMean)} s`, `95% within ${format(run.taskTimeP95)} s`],
  ["Distance", `${format(run.metres)} m`, "driven by all robots"],
];
showSummary(
  run,
  [
    ["Time", `${format(run.seconds)} s`, overLowerBound(run, run.seconds) || "until the last event"],
    ...orderFigures(run, IN_SECONDS, run.seconds, run.metres),
    ...(showsTasks(run) ? taskFigures : []),
  ],
  formatTime(run.seconds),
);
const timeline = parseTimeline(new Uint8Array(await unpack("data").arrayBuffer()));
const replay = new TimelineReplay(timeline);
describeFloor(replay.floor, run.robots);
if (timeline.header.isCutShort)
  showNotice(`The replay and charts hold the first ${formatTime(replay.lastStep * replay.tick)}; the figures, all.`);
present(replay, warehouseLegend(replay.floor, showsTasks(run)), [
  ...orderCharts(run, replay.samples, IN_SECONDS, replay.tick),
  ...(showsTasks(run) ? [picksPerHour(replay.samples, replay.tick)] : []),
  robotsByState(replay.samples),
]);
