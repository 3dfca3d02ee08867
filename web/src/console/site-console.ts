/** The console on a site. */

import { call, type Figures, robotPath, type SiteView, type Transport } from "viewer/console/api";
import { Dashboard, doneFigures } from "viewer/console/dashboard";
import { LiveSite, type SiteFrame } from "viewer/console/live-site";
import { bindSiteDialogs } from "viewer/console/site-dialogs";
import { legendOf } from "viewer/floor/legend";
import { perHour } from "viewer/shared/chart";
import type { Figure } from "viewer/shared/figures";
import { element, format, formatTime } from "viewer/shared/page";

/** Returns what takes the server's frames. */
export function openSiteConsole(view: SiteView): (frame: SiteFrame) => void {
  const live = new LiveSite(view);
  const { site } = live;
  const tick = view.stepSeconds;
  const dashboard = new Dashboard(
    live,
    legendOf(live.floor),
    (samples) => perHour(samples, tick, "transports an hour"),
    tick,
  );
  element("subtitle", HTMLElement).textContent =
    `Nodes ${format(site.nodes.length)} · Stations ${format(site.stations.length)}`;
  element("upload", HTMLElement).title = "A task file: id,from,to";
  element("layers", HTMLElement).style.display = "none";
  bindSiteDialogs(live, dashboard.stage);
  dashboard.keepFresh(() => refreshLoads(live, dashboard), 1000);
  dashboard.keepFresh(() => refreshRoute(live, dashboard), 200);
  return (frame) => {
    live.take(frame);
    dashboard.show(frame.figures, transportFigures(frame.figures), "metres driven");
  };
}

function transportFigures(figures: Figures): Figure[] {
  return [
    ...doneFigures(figures),
    ["Transports an hour", format(figures.picksPerHour ?? 0), "of the fleet's time"],
    ["Mean task time", formatTime(figures.taskTimeMean), "from release to drop"],
  ];
}

async function refreshLoads(live: LiveSite, dashboard: Dashboard): Promise<void> {
  const { tasks } = await call<{ tasks: Transport[] }>("GET", "tasks?state=waiting,fetching&limit=1000");
  live.takeUnlifted(tasks);
  dashboard.redraw();
}

async function refreshRoute(live: LiveSite, dashboard: Dashboard): Promise<void> {
  const { view } = dashboard.stage;
  const { selected } = view;
  if (selected === undefined) return;
  const { route } = await call<{ route: [number, number][] }>("GET", robotPath(live.robotIds[selected]));
  if (selected !== view.selected) return;
  view.route = route.map((point) => live.site.toCells(point));
  dashboard.redraw();
}
