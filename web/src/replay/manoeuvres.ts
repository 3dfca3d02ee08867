/** Rides in elevators and turns of shelves. A timeline marks only their ends. */

import type { Floor, Scene } from "viewer/floor/scene";
import { placeOf, type RunEvent } from "viewer/replay/events";

const STARTS: Record<string, string | undefined> = { ride: "startRide", face: "startFace" };

/** Adds the start of each to the events of its frame. */
export function inferManoeuvres(events: RunEvent[][]): void {
  events.forEach((happenings, step) => {
    for (const event of happenings) {
      const type = STARTS[event.type];
      const start = Math.max(0, step - (event.frames ?? 0));
      if (type && start < step) events[start].push({ ...event, type });
    }
  });
}

export function applyManoeuvre(floor: Floor, { ridesTo, turnsTo }: Scene, event: RunEvent): void {
  const { type, robot, face } = event;
  if (robot === undefined || !ridesTo || !turnsTo) return;
  if (type === "startRide") ridesTo[robot] = placeOf(floor, event);
  if (type === "ride") ridesTo[robot] = -1;
  if (type === "startFace") turnsTo[robot] = face;
  if (type === "face") turnsTo[robot] = undefined;
}
