/** The console on a layout. */

import { call, type Figures, type FloorView, type Robot, robotPath } from "viewer/console/api";
import { bindClosedCells } from "viewer/console/closed-cells";
import { Dashboard, doneFigures } from "viewer/console/dashboard";
import { bindFloorEditor } from "viewer/console/floor-editor";
import { Live, type WarehouseFrame } from "viewer/console/live";
import type { OrderFigures } from "viewer/console/order-api";
import { bindOrderDialog, refreshOrders } from "viewer/console/order-lists";
import { bindShelfTasks } from "viewer/console/shelf-tasks";
import { bindPicker, showStations } from "viewer/console/stations";
import { bindStockDialog, refreshStock } from "viewer/console/stock-dialog";
import { legendOf } from "viewer/floor/legend";
import { type ChartData, type Progress, throughput } from "viewer/shared/chart";
import type { Figure } from "viewer/shared/figures";
import { element, format } from "viewer/shared/page";

/** Returns what takes the server's frames. */
export function openWarehouseConsole(floorView: FloorView, hasStock: boolean): (frame: WarehouseFrame) => void {
  const live = new Live(floorView);
  const chartOf = (samples: Progress): ChartData =>
    hasStock ? { ...throughput(samples), note: "orders and tasks per 100 steps" } : throughput(samples);
  const dashboard = new Dashboard(live, legendOf(live.floor), chartOf);
  element("subtitle", HTMLElement).textContent = `${live.floor.width} × ${live.floor.height} cells`;
  bindShelfTasks(live, dashboard.stage);
  bindClosedCells(live, dashboard.stage);
  bindFloorEditor(live, floorView);
  if (hasStock) bindOrders(dashboard);
  dashboard.keepFresh(() => refreshHeat(live, dashboard), 2000);
  dashboard.keepFresh(() => refreshRoute(live, dashboard), 100);
  return (frame) => {
    const { figures } = frame;
    live.take(frame);
    // A new floor would have none of the stock, and real robots stand on a real one.
    element("edit", HTMLElement).hidden = hasStock || frame.isReal;
    showStations(frame.slots, frame.confirmsPicks === true);
    const ofWork = figures.orders ? orderFigures(figures.orders, dashboard.rate) : taskFigures(figures, dashboard.rate);
    dashboard.show(figures, ofWork, "cells driven");
  };
}

function bindOrders(dashboard: Dashboard): void {
  element("order-panel", HTMLElement).hidden = false;
  bindOrderDialog(dashboard.stage);
  bindStockDialog(dashboard.stage);
  bindPicker();
  dashboard.keepFresh(refreshOrders, 400);
  dashboard.keepFresh(refreshStock, 400);
}

function taskFigures(figures: Figures, rate: number): Figure[] {
  return [
    ...doneFigures(figures),
    figures.picksPerHour === null
      ? ["Throughput", format(rate, 1), "tasks per 100 steps, lately"]
      : ["Picks per hour", format(figures.picksPerHour), "of real time"],
    ["Mean task time", format(figures.taskTimeMean), "steps from release to drop"],
  ];
}

function orderFigures(orders: OrderFigures, rate: number): Figure[] {
  const timeUnit = orders.ordersPerHour === null ? "steps" : "seconds";
  return [
    ["Orders done", format(orders.done), `${format(orders.late)} late, ${format(orders.cancelled)} cancelled`],
    ["Orders open", format(orders.open), `${format(orders.waiting + orders.awaitingGoods)} more are waiting`],
    ["Units picked", format(orders.unitsPicked), `${format(orders.unitsPerVisit, 1)} a shelf visit`],
    orders.ordersPerHour === null
      ? ["Throughput", format(rate, 1), "per 100 steps, lately"]
      : ["Orders per hour", format(orders.ordersPerHour), "of real time"],
    ["Mean order time", format(orders.orderTimeMean), `${timeUnit} to the last unit`],
  ];
}

async function refreshHeat(live: Live, { stage }: Dashboard): Promise<void> {
  if (stage.layer === "none") return;
  const { traffic, waiting } = await call<{ traffic: number[]; waiting: number[] }>("GET", "heat");
  [live.traffic, live.waiting] = [Uint32Array.from(traffic), Uint32Array.from(waiting)];
  stage.showLayer();
}

async function refreshRoute(live: Live, dashboard: Dashboard): Promise<void> {
  const { view } = dashboard.stage;
  const { selected } = view;
  if (selected === undefined) return;
  live.followed = await call<Robot>("GET", robotPath(live.robotIds[selected]));
  if (selected !== view.selected) return;
  view.route = [live.followed, ...(live.followed.route ?? [])];
  dashboard.redraw();
}
