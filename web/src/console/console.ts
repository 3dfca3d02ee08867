/** The live console. */

import { call, type Robot, robotPath, type Task } from "viewer/console/api";
import { learnShelfNames } from "viewer/console/cells";
import { bindClosing, showClosed } from "viewer/console/closed-cells";
import { awaitSetup, receiveFrames } from "viewer/console/connection";
import { Dashboard } from "viewer/console/dashboard";
import { bindFinder } from "viewer/console/finder";
import { bindFloorEditor } from "viewer/console/floor-editor";
import { Live } from "viewer/console/live";
import { addForShelf, bindNewTasks } from "viewer/console/new-tasks";
import { bindOrderDialog, refreshOrders } from "viewer/console/order-lists";
import { bindPicker, showPicker } from "viewer/console/picker";
import { showStations } from "viewer/console/stations";
import { bindStockDialog, refreshStock } from "viewer/console/stock-dialog";
import { describeGrid } from "viewer/floor/floor-data";
import { BETWEEN_LEVELS } from "viewer/floor/scene";
import { element, format } from "viewer/shared/page";

const setup = await awaitSetup();
const { floorView, hasStock } = setup;
const live = new Live(floorView);
const { site, levels } = live.floor;
for (const unused of document.querySelectorAll(site ? ".on-layout" : ".on-site")) unused.remove();
if (!levels) for (const unused of document.querySelectorAll(".on-levels")) unused.remove();
const size = site
  ? `Nodes ${format(site.nodes.length)} · Stations ${format(site.stations.length)}`
  : describeGrid(live.floor);
element("subtitle", HTMLElement).textContent = levels ? `${size} · Levels ${levels.numbers.length}` : size;
learnShelfNames(live.floor);

const dashboard = new Dashboard(live, hasStock);
const { stage } = dashboard;
bindClicks();
if ("layout" in floorView) bindFloorEditor(live, floorView.layout);
if (hasStock) bindOrders();
if (site) dashboard.keepFresh(refreshLoads, 1000);
dashboard.keepFresh(bindFinder(), 400);
dashboard.keepFresh(refreshHeat, 2000);
dashboard.keepFresh(refreshRoute, 100);
receiveFrames(setup, (frame) => {
  live.take(frame);
  // A new floor would have none of the stock, and real robots stand on a real one. The editor draws one level.
  if (!site) element("edit", HTMLElement).hidden = hasStock || frame.isReal || levels !== undefined;
  showStations(frame.slots, frame.confirmsStows === true);
  showPicker(frame.slots, frame.confirmsPicks === true, frame.confirmsStows === true);
  showClosed(live);
  dashboard.show(frame.figures);
});

/** A click adds a task for a shelf or from a station, and anywhere else closes or opens. */
function bindClicks(): void {
  const openAdd = bindNewTasks(live, stage);
  const openClosing = bindClosing(live, stage);
  stage.cellClicked = (cell, event) => {
    const { x, y } = stage.view.camera.pointUnder(event);
    const near = live.placesAt(cell, { x: x - 0.5, y: y - 0.5 });
    const spot = near.find((place) => site?.places[place].kind !== "station");
    if (spot === undefined || (!site && ["#", BETWEEN_LEVELS].includes(live.floor.tiles[spot]))) return;
    const isStation = near[0] !== spot && !"PR".includes(site?.tiles[spot] ?? "") && !live.frame.closed.includes(spot);
    if (live.hasShelf(spot)) addForShelf(live, spot, event, openAdd);
    else if (isStation) openAdd({ from: site?.places[near[0]].id });
    else openClosing(spot);
  };
}

function bindOrders(): void {
  element("order-panel", HTMLElement).hidden = false;
  bindOrderDialog(stage);
  bindStockDialog(stage, live.floor);
  bindPicker();
  dashboard.keepFresh(() => refreshOrders(live.figures?.orders), 400);
  dashboard.keepFresh(() => refreshStock(live.floor), 400);
}

async function refreshLoads(): Promise<void> {
  const { tasks } = await call<{ tasks: Task[] }>("GET", "tasks?state=waiting,fetching&limit=1000");
  live.takeUnlifted(tasks.filter((task) => "from" in task));
  dashboard.redraw();
}

async function refreshHeat(): Promise<void> {
  if (stage.layer === "none") return;
  const { traffic, waiting } = await call<{ traffic: number[]; waiting: number[] }>("GET", "heat");
  live.takeHeat(traffic, waiting);
  stage.showLayer();
}

async function refreshRoute(): Promise<void> {
  const { view } = stage;
  const { selected } = view;
  if (selected === undefined) return;
  live.followed = await call<Robot>("GET", robotPath(live.robotIds[selected]));
  if (selected !== view.selected) return;
  view.route = live.routeOf(live.followed);
  dashboard.redraw();
}
