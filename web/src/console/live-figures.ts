/** The figures along the top of the console. */

import type { Figures } from "viewer/console/api";
import type { OrderFigures } from "viewer/console/order-api";
import type { Figure } from "viewer/shared/figures";
import { format, formatTime } from "viewer/shared/page";

/** The rate is the last value of the chart. */
export function figuresOf(figures: Figures, rate: number, hasShelves: boolean): Figure[] {
  return [
    ...(figures.orders ? orderFigures(figures.orders, rate) : taskFigures(figures, rate, hasShelves)),
    ["Robots busy", format(figures.robotsBusy), `of ${format(figures.robots)}`],
    ["Distance", format(figures.totalDistance), figures.seconds === null ? "cells driven" : "metres driven"],
  ];
}

function taskFigures(figures: Figures, rate: number, hasShelves: boolean): Figure[] {
  const { tasksBlocked, picksPerHour, taskTimeMean } = figures;
  return [
    ["Tasks done", format(figures.tasksDone), `${format(figures.tasksCancelled)} cancelled`],
    [
      "Waiting",
      format(figures.tasksWaiting),
      tasksBlocked > 0 ? `${format(tasksBlocked)} blocked` : "tasks without a robot",
    ],
    picksPerHour === null
      ? ["Throughput", format(rate, 1), "tasks per 100 steps, lately"]
      : [hasShelves ? "Picks per hour" : "Transports an hour", format(picksPerHour), "of the fleet's time"],
    picksPerHour === null
      ? ["Mean task time", format(taskTimeMean), "steps from release to drop"]
      : ["Mean task time", formatTime(taskTimeMean), "from release to drop"],
  ];
}

function orderFigures(orders: OrderFigures, rate: number): Figure[] {
  const timeUnit = orders.ordersPerHour === null ? "steps" : "seconds";
  return [
    [
      "Orders done",
      format(orders.done),
      `${format(orders.late)} late, ${format(orders.short)} short, ${format(orders.cancelled)} cancelled`,
    ],
    ["Orders open", format(orders.open), `${format(orders.waiting + orders.awaitingGoods)} more are waiting`],
    ["Units picked", format(orders.unitsPicked), `${format(orders.unitsPerVisit, 1)} a shelf visit`],
    orders.ordersPerHour === null
      ? ["Throughput", format(rate, 1), "per 100 steps, lately"]
      : ["Orders per hour", format(orders.ordersPerHour), "of real time"],
    ["Mean order time", format(orders.orderTimeMean), `${timeUnit} to the last unit`],
  ];
}
