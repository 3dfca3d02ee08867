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
  showTables,
} from "viewer/reports/run-summary";
import { perHour } from "viewer/shared/chart";
import { type Figure, showNotice } from "viewer/shared/figures";
import { element, format, formatDuration, formatTime, unpack } from "viewer/shared/page";

interface Summary extends RunSummary {
  seconds: number;
  metres: number;
  picksPerHour: number;
  tasksPerHour: number;
}

const run = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
const timeline = parseTimeline(new Uint8Array(await unpack("data").arrayBuffer()));
const { floor, header, clock } = timeline;
const { hasShelves, hasTransports, tick } = header;

const work = hasShelves ? (hasTransports ? "tasks" : "picks") : "transports";
const taskFigures: Figure[] = [
  ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
  ["Throughput", format(work === "picks" ? run.picksPerHour : run.tasksPerHour), `${work} an hour`],
  ["Mean task time", formatDuration(run.taskTimeMean), `95% within ${formatDuration(run.taskTimeP95)}`],
  ["Distance", `${format(run.metres)} m`, "driven by all robots"],
];
const { seconds, openSeconds } = run;
const span = clock
  ? `${clock.brief(0)} to ${clock.brief(seconds)}`
  : overLowerBound(run, seconds) || "until the last event";
const openFigures: Figure[] =
  openSeconds === undefined ? [] : [["Open", formatDuration(openSeconds), "rates and uses are over this time"]];
// A run of transports alone has no pickers to give figures for.
const shown = hasShelves ? run : { ...run, stationUse: undefined, stations: undefined };
showSummary(
  shown,
  [
    ["Time", formatDuration(seconds), span],
    ...openFigures,
    ...orderFigures(run, IN_SECONDS, openSeconds ?? seconds, run.metres),
    ...(showsTasks(run) ? taskFigures : []),
  ],
  clock?.full(seconds) ?? formatTime(seconds),
);

const replay = new TimelineReplay(timeline);
describeFloor(floor, run.robots, header.types);
showTables(shown, floor, header.isCutShort ? [] : replay.samples);
if (header.isCutShort)
  showNotice(`The replay and charts hold the first ${formatTime(replay.lastStep * tick)}; the figures, all.`);
present(replay, legendOf(floor, showsTasks(run), hasTransports), [
  ...orderCharts(run, replay.samples, IN_SECONDS, tick),
  ...(showsTasks(run) ? [perHour(replay.samples, tick, `${work} an hour`)] : []),
  robotsByState(replay.samples),
]);
