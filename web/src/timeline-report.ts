/** The report of a warehouse run in seconds and metres. */

import { perHour } from "viewer/chart";
import { warehouseLegend } from "viewer/legend";
import { IN_SECONDS, orderCharts, orderFigures } from "viewer/order-summary";
import { element, formatTime } from "viewer/page";
import { present } from "viewer/playback";
import { describeFloor, robotsByState, showSummary, showsTasks } from "viewer/run-summary";
import { floorOf } from "viewer/scene";
import type { GridData } from "viewer/timeline";
import { loadTimeline, noteIfCutShort, type TimedSummary, timedTaskFigures, timeFigure } from "viewer/timeline-page";
import { TimelineReplay } from "viewer/timeline-replay";
import { startOfTrips } from "viewer/trip-events";
import { completeTrips } from "viewer/trip-inference";
import { TripReplay } from "viewer/trip-replay";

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
