/** The report of a run on a site. */

import { siteLegend } from "viewer/floor/legend";
import { floorOfSite } from "viewer/floor/scene";
import { Site, type SiteData } from "viewer/floor/site";
import { present } from "viewer/replay/playback";
import { TimelineReplay } from "viewer/replay/timeline-replay";
import { TransportReplay } from "viewer/replay/transport-replay";
import { completeTransports } from "viewer/replay/trip-inference";
import { robotsByState, showSummary } from "viewer/reports/run-summary";
import {
  loadTimeline,
  noteIfCutShort,
  type TimedSummary,
  timedTaskFigures,
  timeFigure,
} from "viewer/reports/timeline-page";
import { perHour } from "viewer/shared/chart";
import { element, format, formatTime } from "viewer/shared/page";

const RATE = "transports an hour";

const run = JSON.parse(element("summary", HTMLScriptElement).text) as TimedSummary & { tasksPerHour: number };
showSummary(run, [timeFigure(run), ...timedTaskFigures(run, run.tasksPerHour, RATE)], formatTime(run.seconds));

const timeline = await loadTimeline<SiteData>();
completeTransports(timeline.events);
const site = new Site(timeline.header);
const transports = new TransportReplay(site);
const replay = new TimelineReplay(timeline, floorOfSite(site), transports, transports.start(run.robots));
element("subtitle", HTMLElement).textContent = [
  `Nodes ${format(site.nodes.length)}`,
  `Edges ${format(timeline.header.site.edges.length)}`,
  `Stations ${format(site.stations.length)}`,
  `Robots ${format(run.robots)}, each ${format(2 * timeline.header.radius, 2)} m across`,
].join(" · ");
noteIfCutShort(timeline);
present(replay, siteLegend(site), [perHour(replay.samples, replay.tick, RATE), robotsByState(replay.samples)]);
