/** A file marks only the end of each piece of work. A replay also needs its start, and what is still to come. */

import type { RunEvent } from "viewer/replay/events";

/** In steps of the replay, which need not be whole. */
export interface WorkTimes {
  pickTime: number;
  unitTime: number;
  lineTime?: number;
  putTime?: number;
}

/** Adds to the events of each step those that a file may leave out, and tells each lift how much work follows it. */
export function completeTrips(events: RunEvent[][], times: WorkTimes): void {
  inferAssignments(events);
  inferArrivals(events, times);
}

function isWork({ type }: RunEvent): boolean {
  return type === "pick" || type === "take" || type === "stow";
}

/** A robot is taken to set off once it is free and the first thing that its trip serves is known. */
function inferAssignments(events: RunEvent[][]): void {
  if (events.some((step) => step.some(({ type }) => type === "assign"))) return;
  const knownSince = new Map<string, number>();
  const freeSince = new Map<number | undefined, number>();
  const assigned = new Set<number | undefined>();
  events.forEach((happenings, step) => {
    for (const event of [...happenings]) {
      const { type, task, order, receipt, robot } = event;
      const demand = `${task} ${order} ${receipt}`;
      if (type === "add" || type === "order" || type === "receipt") knownSince.set(demand, step);
      if (type === "drop") {
        freeSince.set(robot, step);
        assigned.delete(robot);
      }
      const namesDemand = isWork(event) || (type === "lift" && task !== undefined);
      if (namesDemand && !assigned.has(robot)) {
        events[Math.max(knownSince.get(demand) ?? 0, freeSince.get(robot) ?? 0)].push({ type: "assign", task, robot });
        assigned.add(robot);
      }
    }
  });
}

function inferArrivals(events: RunEvent[][], times: WorkTimes): void {
  const { pickTime, unitTime, lineTime = 0, putTime = 0 } = times;
  const trips = new Map<number | undefined, { lift: RunEvent; lastWorked: number; hasArrived: boolean }>();
  events.forEach((happenings, step) => {
    for (const event of happenings) {
      const { type, robot, units = 0 } = event;
      if (type === "lift") {
        event.work = 0;
        trips.set(robot, { lift: event, lastWorked: step, hasArrived: false });
      }
      const trip = trips.get(robot);
      if (trip && type === "arrive") trip.hasArrived = true;
      if (!trip || !isWork(event)) continue;
      const handling = type === "pick" ? 0 : lineTime + units * unitTime - (type === "take" ? putTime : 0);
      // Durations are multiples of a tick only up to rounding.
      const start = Math.max(trip.lastWorked, step - Math.ceil(pickTime + handling - 1e-6));
      if (!trip.hasArrived && start < step) events[start].push({ type: "arrive", robot });
      trip.lift.work = (trip.lift.work ?? 0) + 1;
      trip.lastWorked = step;
      trip.hasArrived = false;
    }
  });
}
