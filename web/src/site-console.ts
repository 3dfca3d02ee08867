/** The console on a site. */

import { call, type Figures, robotPath, type SiteView, type Transport } from "viewer/api";
import { perHour } from "viewer/chart";
import { Desk, doneFigures } from "viewer/desk";
import type { Figure } from "viewer/figures";
import { siteLegend } from "viewer/legend";
import { LiveSite, type SiteFrame } from "viewer/live-site";
import { element, format, formatTime } from "viewer/page";
import { bindSiteDialogs } from "viewer/site-dialogs";

/** Returns what takes the server's frames. */
export function openSiteConsole(view: SiteView): (frame: SiteFrame) => void {
  const live = new LiveSite(view);
  const { site } = live;
  const tick = view.stepSeconds;
  const desk = new Desk(live, siteLegend(site), (samples) => perHour(samples, tick, "transports an hour"), tick);
  element("subtitle", HTMLElement).textContent =
    `Nodes ${format(site.nodes.length)} · Stations ${format(site.stations.length)}`;
  element("upload", HTMLElement).title = "A task file: id,from,to";
  element("layers", HTMLElement).style.display = "none";
  bindSiteDialogs(live, desk.stage);
  desk.keepFresh(() => refreshLoads(live, desk), 1000);
  desk.keepFresh(() => refreshRoute(live, desk), 200);
  return (frame) => {
    live.take(frame);
    desk.show(frame.figures, transportFigures(frame.figures), "metres driven");
  };
}

function transportFigures(figures: Figures): Figure[] {
  return [
    ...doneFigures(figures),
    ["Transports an hour", format(figures.picksPerHour ?? 0), "of the fleet's time"],
    ["Mean task time", formatTime(figures.taskTimeMean), "from release to drop"],
  ];
}

async function refreshLoads(live: LiveSite, desk: Desk): Promise<void> {
  const { tasks } = await call<{ tasks: Transport[] }>("GET", "tasks?state=waiting,fetching&limit=1000");
  live.takeUnlifted(tasks);
  desk.redraw();
}

async function refreshRoute(live: LiveSite, desk: Desk): Promise<void> {
  const { view } = desk.stage;
  const { selected } = view;
  if (selected === undefined) return;
  const { route } = await call<{ route: [number, number][] }>("GET", robotPath(live.robotIds[selected]));
  if (selected !== view.selected) return;
  view.route = route.map((point) => live.site.toCells(point));
  desk.redraw();
}
