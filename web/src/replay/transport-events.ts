/** What the events of a transport do to the scene. A transport takes a load from one place to another. */

import { DELIVERING, FETCHING, IDLE, isLoaded, type Scene } from "viewer/floor/scene";
import type { RunEvent } from "viewer/replay/events";

export interface Transport {
  id: string;
  from: number;
  to: number;
}

export interface TransportScene extends Scene {
  done: number;
  /** For each robot, the transport whose load it is to fetch. */
  assigned: (Transport | undefined)[];
  carried: (Transport | undefined)[];
}

export function applyToTransport(scene: TransportScene, { type, robot }: RunEvent, task: Transport): void {
  const isCarried = (): boolean => scene.carried.some((other) => other?.id === task.id);
  if (type === "add") scene.wanted[task.from]++;
  if (type === "lift" || (type === "cancel" && !isCarried())) scene.wanted[task.from]--;
  if (type === "assign" || type === "unassign" || type === "lift" || type === "cancel") unassign(scene, task);
  if (robot === undefined) return;
  if (type === "assign" && !isCarried()) {
    scene.assigned[robot] = task;
    if (!isLoaded(scene.states[robot])) showWork(scene, robot);
  } else if (type === "lift" || type === "drop") {
    if (type === "drop") scene.done++;
    scene.carried[robot] = type === "lift" ? task : undefined;
    showWork(scene, robot);
  }
}

function unassign(scene: TransportScene, { id }: Transport): void {
  const robot = scene.assigned.findIndex((task) => task?.id === id);
  if (robot < 0) return;
  scene.assigned[robot] = undefined;
  if (!isLoaded(scene.states[robot])) showWork(scene, robot);
}

function showWork({ assigned, carried, states, shelves }: TransportScene, robot: number): void {
  if (carried[robot]) states[robot] = DELIVERING;
  else states[robot] = assigned[robot] ? FETCHING : IDLE;
  shelves[robot] = carried[robot]?.to ?? assigned[robot]?.from ?? -1;
}
