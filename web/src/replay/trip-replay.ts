/** What the replays of a trace and of a timeline have in common: trips, orders and stock, and the words for them. */

import { countLooks, describeTile, type Floor, isLoaded, PICKING } from "viewer/floor/scene";
import type { RunEvent, StockEntry } from "viewer/replay/events";
import { OrderHistory, type TimeOfDay } from "viewer/replay/order-history";
import { describeTrip, TripEvents, type TripScene } from "viewer/replay/trip-events";
import type { Point } from "viewer/shared/point";

export interface TripFrame extends TripScene {
  step: number;
}

/** The robots' states at a step, and the tasks, orders and units done by then. */
export interface Sample {
  step: number;
  done: number;
  orders: number;
  shortOrders: number;
  units: number;
  states: number[];
}

export class TripReplay {
  readonly #floor: Floor;
  readonly #events: TripEvents;
  readonly #history: OrderHistory;
  #lastStepSeen = -1;

  constructor(floor: Floor, sharesTrips: boolean, stock: StockEntry[] | null | undefined, timeOfDay?: TimeOfDay) {
    this.#floor = floor;
    this.#events = new TripEvents(floor, sharesTrips);
    this.#history = new OrderHistory(floor, stock, timeOfDay);
  }

  /** Applies the events of the frame's step. */
  apply(frame: TripFrame, events: RunEvent[]): void {
    const isFirstTime = frame.step > this.#lastStepSeen;
    for (const event of events) {
      if (isFirstTime) this.#history.record(frame.step, event, frame.loads[event.robot ?? 0]);
      this.#events.apply(frame, event);
    }
    if (isFirstTime) this.#lastStepSeen = frame.step;
  }

  /** For the first pass over the run. */
  sample(frame: TripFrame): Sample {
    const { step, done } = frame;
    return { step, done, ...this.#history.totals, states: countLooks(frame) };
  }

  describeRobot(frame: TripFrame, robot: number): string {
    const { states, loads, carried, places, step } = frame;
    const parts = describeTrip(this.#floor, frame, robot);
    if (isLoaded(states[robot]) && !carried[robot]) parts.push(...this.#history.describeShelf(loads[robot], step));
    // A robot hides the station that it is picked at.
    if (states[robot] === PICKING) parts.push(...this.#history.describeCell(places[robot], frame, step));
    return parts.join(" · ");
  }

  describeCell(frame: TripFrame, cell: number, point: Point): string {
    const { site } = this.#floor;
    if (site) {
      const contents = site.placesNear(point).flatMap((near) => this.#history.describeCell(near, frame, frame.step));
      return [site.describeSpot(point, frame), ...contents].join(" · ");
    }
    const parts = [describeTile(this.#floor, cell), ...this.#history.describeCell(cell, frame, frame.step)];
    if (frame.wanted[cell] > 0) parts.push(`tasks waiting ${frame.wanted[cell]}`);
    return parts.join(" · ");
  }
}
