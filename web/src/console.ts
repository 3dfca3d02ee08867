/** The live console. */

import { bindAlarms } from "viewer/alarms";
import { call, type Figures, type Robot, robotPath } from "viewer/api";
import { Chart, throughput } from "viewer/chart";
import { awaitSetup, keepFresh, receiveFrames } from "viewer/connection";
import { type Figure, showFigures } from "viewer/figures";
import { bindFloorEditor } from "viewer/floor-editor";
import { bindIncidents, labelStopButton } from "viewer/incidents";
import { warehouseLegend } from "viewer/legend";
import { Live, type WireFrame } from "viewer/live";
import type { OrderFigures } from "viewer/order-api";
import { bindOrderDialog, refreshOrders } from "viewer/order-lists";
import { element, format } from "viewer/page";
import { posesBetween } from "viewer/poses";
import { bindRobotList } from "viewer/robot-list";
import { Stage } from "viewer/stage";
import { bindPicker, showStations } from "viewer/stations";
import { attempt, showBroker } from "viewer/status";
import { bindStockDialog, refreshStock } from "viewer/stock-dialog";
import { bindTaskDialogs } from "viewer/task-dialogs";
import { refreshLists } from "viewer/task-lists";

const setup = await awaitSetup();
const { floorView, hasStock } = setup;
const live = new Live(floorView);
const stage = new Stage(live, warehouseLegend(live.floor), redraw);
const chart = new Chart(hasStock ? { ...throughput([]), note: "orders and tasks per 100 steps" } : throughput([]));
const speed = element("speed", HTMLSelectElement);
let isFrameDue = false;
let rate = 0;

element("subtitle", HTMLElement).textContent = `${live.floor.width} × ${live.floor.height} cells`;
bindClock();
bindTaskDialogs(live, stage);
bindIncidents(live, stage);
bindFloorEditor(live, floorView);
if (hasStock) bindOrders();
const refreshers = [
  keepFresh(refreshLists, 400),
  keepFresh(bindAlarms(live, stage), 400),
  keepFresh(bindRobotList(live, stage), 250),
  keepFresh(refreshChart, 1000),
  keepFresh(refreshHeat, 2000),
  keepFresh(refreshRoute, 100),
  ...(hasStock ? [keepFresh(refreshOrders, 400), keepFresh(refreshStock, 400)] : []),
];
for (const type of ["click", "change", "keydown", "input"]) addEventListener(type, () => setTimeout(refresh));
receiveFrames(setup, take);

function bindOrders(): void {
  element("order-desk", HTMLElement).hidden = false;
  bindOrderDialog(stage);
  bindStockDialog(stage);
  bindPicker();
}

function refresh(): void {
  for (const markStale of refreshers) markStale();
}

function take(frame: WireFrame): void {
  live.take(frame);
  // A new floor would have none of the stock, and real robots stand on a real one.
  element("edit", HTMLElement).hidden = hasStock || frame.isReal;
  show(frame.figures);
  showStations(frame.slots, frame.confirmsPicks === true);
  redraw();
  refresh();
}

function taskFigures(figures: Figures): Figure[] {
  return [
    ["Tasks done", format(figures.tasksDone), `${format(figures.tasksCancelled)} cancelled`],
    [
      "Waiting",
      format(figures.tasksWaiting),
      figures.tasksBlocked > 0 ? `${format(figures.tasksBlocked)} blocked` : "tasks without a robot",
    ],
    figures.picksPerHour === null
      ? ["Throughput", format(rate, 1), "tasks per 100 steps, lately"]
      : ["Picks per hour", format(figures.picksPerHour), "of real time"],
    ["Mean task time", format(figures.taskTimeMean), "steps from release to drop"],
  ];
}

function orderFigures(orders: OrderFigures): Figure[] {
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

function show(figures: Figures): void {
  showFigures([
    ...(figures.orders ? orderFigures(figures.orders) : taskFigures(figures)),
    ["Robots busy", format(figures.robotsBusy), `of ${format(figures.robots)}`],
    ["Distance", format(figures.totalDistance), "cells driven"],
  ]);
  showBroker(figures.broker);
  element("play", HTMLElement).textContent = figures.paused ? "Play" : "Pause";
  element("clock", HTMLElement).textContent = `Step ${format(figures.step)}`;
  if (speed.dataset.shown === String(figures.speed)) return;
  speed.dataset.shown = String(figures.speed);
  const speeds = [...new Set([1, 2, 5, 10, 30, 100, figures.speed])].sort((first, second) => first - second);
  speed.replaceChildren(...speeds.map((value) => new Option(`${value} steps/s`, String(value))));
  speed.value = String(figures.speed);
}

function redraw(): void {
  if (isFrameDue) return;
  isFrameDue = true;
  requestAnimationFrame(() => {
    isFrameDue = false;
    if (!live.figures) return;
    const { share } = live;
    stage.draw(posesBetween(live.floor, live.frame, live.before, live.frame.cells, share));
    labelStopButton(live, stage);
    if (share < 1) redraw();
  });
}

function bindClock(): void {
  const send = (method: string, path: string, body?: object): Promise<void> =>
    attempt(() => call(method, path, body).then(() => undefined));
  const toggle = (): Promise<void> => send("PATCH", "clock", { paused: !live.figures?.paused });
  const step = (): Promise<void> => send("POST", "clock/step");
  element("play", HTMLElement).addEventListener("click", toggle);
  element("step", HTMLElement).addEventListener("click", step);
  speed.addEventListener("change", () => send("PATCH", "clock", { speed: Number(speed.value) }));
  Object.assign(stage.keys, { " ": toggle, ArrowRight: step });
}

async function refreshChart(): Promise<void> {
  const data = throughput(await call("GET", "history"));
  rate = data.series[0].values.at(-1) ?? 0;
  chart.show(data);
  chart.draw(data.steps.at(-1) ?? 0);
}

async function refreshHeat(): Promise<void> {
  if (stage.layer === "none") return;
  const { traffic, waiting } = await call<{ traffic: number[]; waiting: number[] }>("GET", "heat");
  [live.traffic, live.waiting] = [Uint32Array.from(traffic), Uint32Array.from(waiting)];
  stage.showLayer();
}

async function refreshRoute(): Promise<void> {
  const { selected } = stage.view;
  if (selected === undefined) return;
  live.followed = await call<Robot>("GET", robotPath(live.robotIds[selected]));
  if (selected !== stage.view.selected) return;
  stage.view.route = [live.followed, ...(live.followed.route ?? [])].map(({ x, y }) => y * live.floor.width + x);
  redraw();
}
