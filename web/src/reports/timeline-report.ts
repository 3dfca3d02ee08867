/** The report of a run in seconds and metres, on any floor. */

import { legendOf } from "viewer/floor/legend";
import { present } from "viewer/replay/playback";
import { parseTimeline } from "viewer/replay/timeline";
import { TimelineReplay } from "viewer/replay/timeline-replay";
import { IN_SECONDS, orderCharts, orderFigures } from "viewer/reports/order-summary";
import {
  describeFloor,
  overLowerBound,
  type RunSummary,
  robotsByState,
  showSummary,
  showsTasks,
} from "viewer/reports/run-summary";
import { perHour } from "viewer/shared/chart";
import { type Figure, showNotice } from "viewer/shared/figures";
import { element, format, formatTime, unpack } from "viewer/shared/page";

interface Summary extends RunSummary {
  seconds: number;
  metres: number;
  picksPerHour: number;
  tasksPerHour: number;
}

const run = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
const timeline = parseTimeline(new Uint8Array(await unpack("data").arrayBuffer()));
const { floor, header } = timeline;
const { hasShelves, hasTransports, tick } = header;

const work = hasShelves ? (hasTransports ? "tasks" : "picks") : "transports";
const taskFigures: Figure[] = [
  ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
  ["Throughput", format(work === "picks" ? run.picksPerHour : run.tasksPerHour), `${work} an hour`],
  ["Mean task time", `${format(run.taskTimeMean)} s`, `95% within ${format(run.taskTimeP95)} s`],
  ["Distance", `${format(run.metres)} m`, "driven by all robots"],
];
showSummary(
  // A run of transports alone has no pickers to give figures for.
  hasShelves ? run : { ...run, stationUse: undefined, stations: undefined },
  [
    ["Time", `${format(run.seconds)} s`, overLowerBound(run, run.seconds) || "until the last event"],
    ...orderFigures(run, IN_SECONDS, run.seconds, run.metres),
    ...(showsTasks(run) ? taskFigures : []),
  ],
  formatTime(run.seconds),
);

const replay = new TimelineReplay(timeline);
describeFloor(floor, run.robots, header.types);
if (header.isCutShort)
  showNotice(`The replay and charts hold the first ${formatTime(replay.lastStep * tick)}; the figures, all.`);
present(replay, legendOf(floor, showsTasks(run), hasTransports), [
  ...orderCharts(run, replay.samples, IN_SECONDS, tick),
  ...(showsTasks(run) ? [perHour(replay.samples, tick, `${work} an hour`)] : []),
  robotsByState(replay.samples),
]);
