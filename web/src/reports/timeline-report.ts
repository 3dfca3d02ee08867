/** The report of a warehouse run in seconds and metres. */

import { warehouseLegend } from "viewer/floor/legend";
import { floorOf } from "viewer/floor/scene";
import { present } from "viewer/replay/playback";
import type { GridData } from "viewer/replay/timeline";
import { TimelineReplay } from "viewer/replay/timeline-replay";
import { startOfTrips } from "viewer/replay/trip-events";
import { completeTrips } from "viewer/replay/trip-inference";
import { TripReplay } from "viewer/replay/trip-replay";
import { IN_SECONDS, orderCharts, orderFigures } from "viewer/reports/order-summary";
import { describeFloor, robotsByState, showSummary, showsTasks } from "viewer/reports/run-summary";
import {
  loadTimeline,
  noteIfCutShort,
  type TimedSummary,
  timedTaskFigures,
  timeFigure,
} from "viewer/reports/timeline-page";
import { perHour } from "viewer/shared/chart";
import { element, formatTime } from "viewer/shared/page";

const RATE = "picks an hour";

const run = JSON.parse(element("summary", HTMLScriptElement).text) as TimedSummary & { picksPerHour: number };
showSummary(
  run,
  [
    timeFigure(run),
    ...orderFigures(run, IN_SECONDS, run.seconds, run.metres),
    ...(showsTasks(run) ? timedTaskFigures(run, run.picksPerHour, RATE) : []),
  ],
  formatTime(run.seconds),
);

const timeline = await loadTimeline<GridData>();
const { layout, zones, robots, tick, pickTime, unitTime, stock, reslot } = timeline.header;
completeTrips(timeline.events, { pickTime: pickTime / tick, unitTime: unitTime / tick });
const floor = floorOf(layout, zones ?? undefined);
const start = { step: -1, ...startOfTrips(floor, robots.length, reslot) };
const replay = new TimelineReplay(timeline, floor, new TripReplay(floor, true, stock), start);
describeFloor(floor, run.robots);
noteIfCutShort(timeline);
present(replay, warehouseLegend(floor, showsTasks(run)), [
  ...orderCharts(run, replay.samples, IN_SECONDS, tick),
  ...(showsTasks(run) ? [perHour(replay.samples, tick, RATE)] : []),
  robotsByState(replay.samples),
]);
