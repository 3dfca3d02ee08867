/** What a timeline's events do to the scene. One lift may serve several tasks, and a task is done at its pick. */

import { DELIVERING, FETCHING, type Floor, IDLE, isLoaded, PICKING, RETURNING, type Scene } from "viewer/scene";
import type { TraceEvent } from "viewer/trace";

/** A shelf is named by the cell on which the layout shows it. */
export interface TimelineScene extends Scene {
  done: number;
  /** Each robot's task, if it is known. */
  tasks: (string | undefined)[];
  /** The name of the shelf that each loaded robot carries. */
  loads: Int32Array;
  /** By name, the slots of the shelves that are not at home; -1 for one that is being carried. */
  slots: Map<number, number>;
  /** By slot, the names of the shelves that stand in another's. */
  names: Map<number, number>;
  /** By name, the tasks that wait for each shelf that is being carried. */
  carriedWants: Map<number, number>;
}

export class TimelineEvents {
  readonly #floor: Floor;
  readonly #shelfOfTask = new Map<string | undefined, number>();

  constructor(floor: Floor) {
    this.#floor = floor;
  }

  apply(scene: TimelineScene, { type, task, robot = -1, x = 0, y = 0 }: TraceEvent): void {
    const cell = y * this.#floor.width + x;
    const isLoadedNow = isLoaded(scene.states[robot]);
    switch (type) {
      case "add":
        this.#shelfOfTask.set(task, cell);
        this.#want(scene, task, +1);
        break;
      case "assign":
        if (robot >= 0 && !isLoadedNow) this.#assign(scene, task, robot);
        break;
      case "unassign":
        if (robot >= 0 && !isLoadedNow) setState(scene, robot, IDLE);
        break;
      case "lift":
        lift(scene, robot, task);
        break;
      case "arrive":
        if (isLoadedNow) setState(scene, robot, PICKING, task);
        break;
      case "pick":
        scene.done++;
        this.#want(scene, task, -1);
        setState(scene, robot, RETURNING, task);
        break;
      case "drop":
        drop(scene, robot);
        break;
      case "cancel":
        this.#cancel(scene, task);
        break;
      case "fault":
      case "recover":
        scene.down[robot] = type === "fault" ? 1 : 0;
        break;
      case "close":
        scene.closed.push(cell);
        break;
      case "reopen":
        scene.closed = scene.closed.filter((closed) => closed !== cell);
        break;
    }
  }

  #want({ slots, wanted, carriedWants }: TimelineScene, task: string | undefined, change: number): void {
    const name = this.#shelfOfTask.get(task) ?? -1;
    const slot = slots.get(name) ?? name;
    if (slot < 0) carriedWants.set(name, (carriedWants.get(name) ?? 0) + change);
    else wanted[slot] += change;
  }

  #assign(scene: TimelineScene, task: string | undefined, robot: number): void {
    const name = this.#shelfOfTask.get(task);
    if (name === undefined) return;
    const holder = scene.tasks.indexOf(task);
    if (scene.states[holder] === FETCHING) setState(scene, holder, IDLE);
    const slot = scene.slots.get(name) ?? name;
    scene.shelves[robot] = slot < 0 ? name : slot;
    setState(scene, robot, FETCHING, task);
  }

  #cancel(scene: TimelineScene, task: string | undefined): void {
    this.#want(scene, task, -1);
    const holder = scene.tasks.indexOf(task);
    if (holder >= 0) setState(scene, holder, isLoaded(scene.states[holder]) ? RETURNING : IDLE);
  }
}

function setState(scene: TimelineScene, robot: number, state: number, task?: string): void {
  scene.states[robot] = state;
  scene.tasks[robot] = task;
}

function lift(scene: TimelineScene, robot: number, task: string | undefined): void {
  const slot = scene.cells[robot];
  const name = scene.names.get(slot) ?? slot;
  scene.names.delete(slot);
  scene.slots.set(name, -1);
  scene.carriedWants.set(name, scene.wanted[slot]);
  scene.wanted[slot] = 0;
  if (scene.stands) scene.stands[slot] = 0;
  scene.loads[robot] = name;
  scene.shelves[robot] = slot;
  setState(scene, robot, DELIVERING, task ?? scene.tasks[robot]);
}

function drop(scene: TimelineScene, robot: number): void {
  const slot = scene.cells[robot];
  const name = scene.loads[robot];
  scene.slots.delete(name);
  if (slot !== name) {
    scene.names.set(slot, name);
    scene.slots.set(name, slot);
  }
  scene.wanted[slot] = scene.carriedWants.get(name) ?? 0;
  scene.carriedWants.delete(name);
  if (scene.stands) scene.stands[slot] = 1;
  setState(scene, robot, IDLE);
}
