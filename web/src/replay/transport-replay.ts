/** What the events of a site's timeline do to the scene, and the words for it. A task takes a load from place to place. */

import { countLooks, DELIVERING, describeActivity, FETCHING, IDLE, type Scene } from "viewer/floor/scene";
import type { Site } from "viewer/floor/site";
import type { RunEvent } from "viewer/replay/events";
import type { WorkReplay } from "viewer/replay/timeline-replay";
import type { Sample } from "viewer/replay/trip-replay";
import type { Point } from "viewer/shared/point";

/** Its places are indices into the site's. */
interface Transport {
  id: string;
  from: number;
  to: number;
}

export interface TransportFrame extends Scene {
  step: number;
  done: number;
  /** For each robot, the task whose load it is to fetch. */
  assigned: (Transport | undefined)[];
  carried: (Transport | undefined)[];
}

export class TransportReplay implements WorkReplay<TransportFrame> {
  readonly #site: Site;
  readonly #tasks = new Map<string | undefined, Transport>();

  constructor(site: Site) {
    this.#site = site;
  }

  /** The frame before the first. */
  start(robots: number): TransportFrame {
    return {
      step: -1,
      done: 0,
      cells: new Int32Array(robots),
      states: new Uint8Array(robots),
      shelves: new Int32Array(robots).fill(-1),
      wanted: new Int32Array(this.#site.places.length),
      down: new Uint8Array(robots),
      closed: [],
      assigned: new Array(robots).fill(undefined),
      carried: new Array(robots).fill(undefined),
    };
  }

  apply(frame: TransportFrame, events: RunEvent[]): void {
    for (const event of events) {
      const { type, task: id, robot, from, to } = event;
      if (type === "add" && id !== undefined)
        this.#tasks.set(id, { id, from: this.#site.indexOf(from), to: this.#site.indexOf(to) });
      const task = this.#tasks.get(id);
      if (task) applyToTask(frame, event, task);
      if (robot !== undefined && (type === "fault" || type === "recover")) frame.down[robot] = type === "fault" ? 1 : 0;
    }
  }

  sample(frame: TransportFrame): Sample {
    return { step: frame.step, done: frame.done, orders: 0, units: 0, states: countLooks(frame) };
  }

  describeRobot(frame: TransportFrame, robot: number): string {
    const { places } = this.#site;
    const task = frame.carried[robot] ?? frame.assigned[robot];
    const activity = describeActivity(frame, robot);
    return task ? `${activity} · task ${task.id} from ${places[task.from].id} to ${places[task.to].id}` : activity;
  }

  describeCell(frame: TransportFrame, _cell: number, point: Point): string {
    return this.#site.describeSpot(point, frame);
  }
}

function applyToTask(frame: TransportFrame, { type, robot }: RunEvent, task: Transport): void {
  if (type === "add") frame.wanted[task.from]++;
  if (type === "assign" || type === "unassign" || type === "lift") unassign(frame, task);
  if (robot === undefined) return;
  if (type === "assign") {
    frame.assigned[robot] = task;
  } else if (type === "lift") {
    frame.wanted[task.from]--;
    frame.carried[robot] = task;
  } else if (type === "drop") {
    frame.done++;
    frame.carried[robot] = undefined;
  }
  showWork(frame, robot);
}

function unassign(frame: TransportFrame, { id }: Transport): void {
  const robot = frame.assigned.findIndex((task) => task?.id === id);
  if (robot < 0) return;
  frame.assigned[robot] = undefined;
  showWork(frame, robot);
}

function showWork({ assigned, carried, states, shelves }: TransportFrame, robot: number): void {
  if (carried[robot]) states[robot] = DELIVERING;
  else states[robot] = assigned[robot] ? FETCHING : IDLE;
  shelves[robot] = carried[robot]?.to ?? assigned[robot]?.from ?? -1;
}
