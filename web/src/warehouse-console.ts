/** The console on a layout. */

import { call, type Figures, type FloorView, type Robot, robotPath } from "viewer/api";
import { type ChartData, type Progress, throughput } from "viewer/chart";
import { bindClosedCells } from "viewer/closed-cells";
import { Desk, doneFigures } from "viewer/desk";
import type { Figure } from "viewer/figures";
import { bindFloorEditor } from "viewer/floor-editor";
import { warehouseLegend } from "viewer/legend";
import { Live, type WarehouseFrame } from "viewer/live";
import type { OrderFigures } from "viewer/order-api";
import { bindOrderDialog, refreshOrders } from "viewer/order-lists";
import { element, format } from "viewer/page";
import { bindShelfTasks } from "viewer/shelf-tasks";
import { bindPicker, showStations } from "viewer/stations";
import { bindStockDialog, refreshStock } from "viewer/stock-dialog";

/** Returns what takes the server's frames. */
export function openWarehouseConsole(floorView: FloorView, hasStock: boolean): (frame: WarehouseFrame) => void {
  const live = new Live(floorView);
  const chartOf = (samples: Progress): ChartData =>
    hasStock ? { ...throughput(samples), note: "orders and tasks per 100 steps" } : throughput(samples);
  const desk = new Desk(live, warehouseLegend(live.floor), chartOf);
  element("subtitle", HTMLElement).textContent = `${live.floor.width} × ${live.floor.height} cells`;
  bindShelfTasks(live, desk.stage);
  bindClosedCells(live, desk.stage);
  bindFloorEditor(live, floorView);
  if (hasStock) bindOrders(desk);
  desk.keepFresh(() => refreshHeat(live, desk), 2000);
  desk.keepFresh(() => refreshRoute(live, desk), 100);
  return (frame) => {
    const { figures } = frame;
    live.take(frame);
    // A new floor would have none of the stock, and real robots stand on a real one.
    element("edit", HTMLElement).hidden = hasStock || frame.isReal;
    showStations(frame.slots, frame.confirmsPicks === true);
    const ofWork = figures.orders ? orderFigures(figures.orders, desk.rate) : taskFigures(figures, desk.rate);
    desk.show(figures, ofWork, "cells driven");
  };
}

function bindOrders(desk: Desk): void {
  element("order-desk", HTMLElement).hidden = false;
  bindOrderDialog(desk.stage);
  bindStockDialog(desk.stage);
  bindPicker();
  desk.keepFresh(refreshOrders, 400);
  desk.keepFresh(refreshStock, 400);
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

async function refreshHeat(live: Live, { stage }: Desk): Promise<void> {
  if (stage.layer === "none") return;
  const { traffic, waiting } = await call<{ traffic: number[]; waiting: number[] }>("GET", "heat");
  [live.traffic, live.waiting] = [Uint32Array.from(traffic), Uint32Array.from(waiting)];
  stage.showLayer();
}

async function refreshRoute(live: Live, desk: Desk): Promise<void> {
  const { view } = desk.stage;
  const { selected } = view;
  if (selected === undefined) return;
  live.followed = await call<Robot>("GET", robotPath(live.robotIds[selected]));
  if (selected !== view.selected) return;
  view.route = [live.followed, ...(live.followed.route ?? [])];
  desk.redraw();
}
