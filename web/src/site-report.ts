/** The report of a run on a site. */

import { perHour } from "viewer/chart";
import { siteLegend } from "viewer/legend";
import { element, format, formatTime } from "viewer/page";
import { present } from "viewer/playback";
import { robotsByState, showSummary } from "viewer/run-summary";
import { Site, type SiteData } from "viewer/site";
import { loadTimeline, noteIfCutShort, type TimedSummary, timedTaskFigures, timeFigure } from "viewer/timeline-page";
import { TimelineReplay } from "viewer/timeline-replay";
import { TransportReplay } from "viewer/transport-replay";
import { completeTransports } from "viewer/trip-inference";

const RATE = "transports an hour";

const run = JSON.parse(element("summary", HTMLScriptElement).text) as TimedSummary & { tasksPerHour: number };
showSummary(run, [timeFigure(run), ...timedTaskFigures(run, run.tasksPerHour, RATE)], formatTime(run.seconds));

const timeline = await loadTimeline<SiteData>();
completeTransports(timeline.events);
const site = new Site(timeline.header);
const transports = new TransportReplay(site);
const replay = new TimelineReplay(timeline, site.floor, transports, transports.start(run.robots));
element("subtitle", HTMLElement).textContent = [
  `Nodes ${format(site.nodes.length)}`,
  `Edges ${format(timeline.header.site.edges.length)}`,
  `Stations ${format(site.stations.length)}`,
  `Robots ${format(run.robots)}, each ${format(2 * timeline.header.radius, 2)} m across`,
].join(" · ");
noteIfCutShort(timeline);
present(replay, siteLegend(site), [perHour(replay.samples, replay.tick, RATE), robotsByState(replay.samples)]);
