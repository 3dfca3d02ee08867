import { describeCondition } from "viewer/conditions";
import { posesBetween } from "viewer/poses";
import {
  countStates,
  DELIVERING,
  describeTile,
  FETCHING,
  type Floor,
  floorOf,
  IDLE,
  isLoaded,
  PICKING,
  type Poses,
  place,
  RETURNING,
  type Recording,
  type Scene,
  STATES,
} from "viewer/scene";
import type { Trace, TraceEvent } from "viewer/trace";

interface Frame extends Scene {
  step: number;
  done: number;
  /** Each robot's task, as an index into the replay's; -1 for none. */
  tasks: Int32Array;
  /** The slots of the shelves that have been moved, by the cells that name them; -1 for one that is away. */
  slots: Map<number, number>;
  carriedWants: Record<number, number>;
}

export interface Sample {
  step: number;
  done: number;
  states: number[];
}

const KEYFRAMES = 64;
const SAMPLES = 400;

/** A trace that can be wound to any step, and the totals that one pass over it gives. */
export class Replay implements Recording {
  readonly floor: Floor;
  readonly lastStep: number;
  readonly traffic: Uint32Array;
  readonly waiting: Uint32Array;
  readonly samples: Sample[] = [];
  frame: Frame;

  readonly #trace: Trace;
  readonly #offsets = new Int32Array(128);
  readonly #tasks: { id: string | undefined; shelf: number }[] = [];
  readonly #taskIndexes = new Map<string | undefined, number>();
  readonly #keyframes: Frame[] = [];
  readonly #keyframeGap: number;

  constructor(trace: Trace) {
    const { layout, robots, zones, turning, reslot, battery } = trace.header;
    const width = layout[0].length;
    const cellCount = width * layout.length;
    this.#trace = trace;
    this.floor = floorOf(layout, zones);
    this.lastStep = trace.steps.length - 1;
    this.traffic = new Uint32Array(cellCount);
    this.waiting = new Uint32Array(cellCount);
    this.#keyframeGap = Math.max(32, Math.ceil(this.lastStep / KEYFRAMES));
    for (const [move, offset] of Object.entries({ E: 1, S: width, W: -1, N: -width }))
      this.#offsets[move.charCodeAt(0)] = offset;
    this.frame = {
      step: -1,
      done: 0,
      cells: Int32Array.from(robots, (robot) => robot.y * width + robot.x),
      states: new Uint8Array(robots.length),
      shelves: new Int32Array(robots.length),
      tasks: new Int32Array(robots.length).fill(-1),
      wanted: new Int32Array(cellCount),
      down: new Uint8Array(robots.length),
      closed: [],
      slots: new Map(),
      carriedWants: {},
      stands: reslot ? Uint8Array.from(this.floor.tiles, (tile) => (tile === "S" ? 1 : 0)) : undefined,
      battery: battery && { capacity: battery.capacity, charges: new Int32Array(robots.length).fill(battery.capacity) },
      headings: turning ? { from: new Uint8Array(robots.length), to: new Uint8Array(robots.length) } : undefined,
    };
    this.#indexTasks();
    this.#survey();
  }

  seek(step: number): void {
    const keyframe = this.#keyframes[Math.floor(step / this.#keyframeGap)];
    if (step < this.frame.step || keyframe.step > this.frame.step) this.frame = structuredClone(keyframe);
    while (this.frame.step < step) this.#advance();
  }

  posesAt(share: number): Poses {
    const next = new Int32Array(this.frame.cells.length);
    this.#lookAhead(next);
    return posesBetween(this.floor, this.frame, this.frame.cells, next, share);
  }

  /** Writes the cell that each robot will be on after one more step. */
  #lookAhead(next: Int32Array): void {
    const moves = this.#trace.steps[this.frame.step + 1]?.moves;
    const { cells } = this.frame;
    for (let robot = 0; robot < cells.length; robot++)
      next[robot] = cells[robot] + (moves ? this.#offsets[moves.charCodeAt(robot)] : 0);
  }

  describeRobot(robot: number): string {
    const { cells, states, shelves, tasks } = this.frame;
    const task = this.#tasks[tasks[robot]]?.id ?? "cancelled";
    const work = states[robot] === IDLE ? "" : ` · task ${task} · shelf ${place(this.floor, shelves[robot])}`;
    return `Robot ${this.#trace.header.robots[robot].id} at ${place(this.floor, cells[robot])} · ${STATES[states[robot]]}${work}${describeCondition(this.frame, robot)}`;
  }

  describeCell(cell: number): string {
    const wanted = this.frame.wanted[cell] > 0 ? ` · tasks waiting ${this.frame.wanted[cell]}` : "";
    return describeTile(this.floor, cell) + wanted;
  }

  #indexTasks(): void {
    for (const event of this.#trace.steps.flatMap(({ events = [] }) => events.filter(({ type }) => type === "add"))) {
      this.#taskIndexes.set(event.task, this.#tasks.length);
      this.#tasks.push({ id: event.task, shelf: this.#cellOf(event) });
    }
  }

  #cellOf({ x = 0, y = 0 }: TraceEvent): number {
    return y * this.floor.width + x;
  }

  #survey(): void {
    const { cells, states, headings } = this.frame;
    const next = new Int32Array(cells.length);
    const sampleGap = Math.max(1, Math.ceil(this.lastStep / SAMPLES));
    for (let step = 0; step <= this.lastStep; step++) {
      this.#lookAhead(next);
      for (let robot = 0; robot < cells.length; robot++) {
        if (next[robot] !== cells[robot]) this.traffic[next[robot]]++;
        else if (states[robot] !== IDLE && states[robot] !== PICKING && headings?.from[robot] === headings?.to[robot])
          this.waiting[next[robot]]++;
      }
      this.#advance();
      if (step % this.#keyframeGap === 0) this.#keyframes.push(structuredClone(this.frame));
      if (step % sampleGap === 0 || step === this.lastStep)
        this.samples.push({ step, done: this.frame.done, states: countStates(states) });
    }
  }

  #advance(): void {
    this.#lookAhead(this.frame.cells);
    this.#turn();
    this.#drain();
    for (const event of this.#trace.steps[++this.frame.step].events ?? []) this.#apply(event);
  }

  #turn(): void {
    const { headings, step } = this.frame;
    if (!headings) return;
    headings.from.set(headings.to);
    const moves = this.#trace.steps[step + 2]?.moves ?? "";
    for (let robot = 0; robot < moves.length; robot++)
      headings.to[robot] = (headings.to[robot] + (moves[robot] === "R" ? 1 : moves[robot] === "L" ? 3 : 0)) & 3;
  }

  #drain(): void {
    const { battery: model } = this.#trace.header;
    const { battery, states, cells, step } = this.frame;
    const moves = this.#trace.steps[step + 1].moves;
    if (!model || !battery || !moves) return;
    battery.charges.forEach((charge, robot) => {
      const gain = this.floor.tiles[cells[robot]] === "C" ? model.charge : 0;
      const cost = isLoaded(states[robot]) ? model.loadedMove : model.move;
      battery.charges[robot] = moves[robot] === "." ? Math.min(model.capacity, charge + gain) : charge - cost;
    });
  }

  #apply(event: TraceEvent): void {
    const { type, robot = -1 } = event;
    const task = this.#taskIndexes.get(event.task);
    if (task !== undefined) this.#applyToTask(type, task, robot);
    else if (type === "fault" || type === "recover") this.frame.down[robot] = type === "fault" ? 1 : 0;
    else if (type === "close") this.frame.closed.push(this.#cellOf(event));
    else if (type === "reopen") this.frame.closed = this.frame.closed.filter((cell) => cell !== this.#cellOf(event));
  }

  #applyToTask(type: string, task: number, robot: number): void {
    const { cells, states, tasks, shelves, wanted, slots, stands } = this.frame;
    const name = this.#tasks[task].shelf;
    const shelf = slots.get(name) ?? name;
    const want = (change: number): void => {
      if (shelf < 0) this.frame.carriedWants[name] += change;
      else wanted[shelf] += change;
    };
    const holder = type === "assign" || type === "cancel" ? tasks.indexOf(task) : -1;
    switch (type) {
      case "add":
        want(+1);
        break;
      case "assign":
        this.#free(holder);
        [states[robot], tasks[robot], shelves[robot]] = [FETCHING, task, shelf];
        break;
      case "lift":
        wanted[shelf]--;
        states[robot] = DELIVERING;
        if (!stands) break;
        // While the shelf is away, its waiting tasks are counted under no slot, as another shelf may take its old one.
        [stands[shelf], this.frame.carriedWants[name]] = [0, wanted[shelf]];
        wanted[shelf] = 0;
        slots.set(name, -1);
        break;
      case "unassign":
        this.#free(robot);
        break;
      case "arrive":
        states[robot] = PICKING;
        break;
      case "pick":
        states[robot] = RETURNING;
        break;
      case "drop":
        this.frame.done += tasks[robot] === task ? 1 : 0;
        this.#free(robot);
        if (!stands) break;
        [stands[cells[robot]], wanted[cells[robot]]] = [1, this.frame.carriedWants[name]];
        slots.set(name, cells[robot]);
        break;
      case "cancel":
        if (holder >= 0 && states[holder] !== FETCHING) {
          [states[holder], tasks[holder]] = [RETURNING, -1];
        } else {
          want(-1);
          this.#free(holder);
        }
        break;
    }
  }

  #free(robot: number): void {
    if (robot >= 0) [this.frame.states[robot], this.frame.tasks[robot]] = [IDLE, -1];
  }
}
