import { describeCondition, inferCharging } from "viewer/floor/conditions";
import { readFloor } from "viewer/floor/floor-data";
import { posesBetween } from "viewer/floor/poses";
import { type Floor, IDLE, isLoaded, PICKING, type Poses, place, type Recording } from "viewer/floor/scene";
import { Keyframes } from "viewer/replay/keyframes";
import type { Trace } from "viewer/replay/trace";
import { startOfTrips } from "viewer/replay/trip-events";
import { type Sample, type TripFrame, TripReplay } from "viewer/replay/trip-replay";
import type { Point } from "viewer/shared/point";

const SAMPLES = 400;

/** A trace that can be wound to any step, and the totals that one pass over it gives. */
export class Replay implements Recording {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly lastStep: number;
  readonly traffic: Uint32Array;
  readonly waiting: Uint32Array;
  readonly samples: Sample[] = [];
  frame: TripFrame;

  readonly #trace: Trace;
  readonly #offsets = new Int32Array(128);
  readonly #trips: TripReplay;
  readonly #keyframes: Keyframes<TripFrame>;

  constructor(trace: Trace) {
    const { layout, robots, zones, turning, reslot, battery, version, stock, names } = trace.header;
    const width = layout[0].length;
    const cellCount = width * layout.length;
    this.#trace = trace;
    this.floor = readFloor({
      layout,
      zones: zones ?? null,
      names: Object.entries(names ?? {}).map(([cell, name]) => [cell, String(name)]),
    });
    this.robotIds = robots.map((robot) => robot.id);
    this.lastStep = trace.steps.length - 1;
    this.traffic = new Uint32Array(cellCount);
    this.waiting = new Uint32Array(cellCount);
    this.#trips = new TripReplay(this.floor, version > 1, version > 1 ? stock : null);
    this.#keyframes = new Keyframes(this.lastStep);
    for (const [move, offset] of Object.entries({ E: 1, S: width, W: -1, N: -width }))
      this.#offsets[move.charCodeAt(0)] = offset;
    this.frame = {
      ...startOfTrips(this.floor, robots.length, reslot),
      step: -1,
      battery: battery && { capacity: battery.capacity, charges: new Int32Array(robots.length).fill(battery.capacity) },
      headings: turning ? { from: new Uint8Array(robots.length), to: new Uint8Array(robots.length) } : undefined,
    };
    this.frame.cells.set(robots.map((robot) => robot.y * width + robot.x));
    this.#survey();
  }

  seek(step: number): void {
    this.frame = this.#keyframes.startFor(step, this.frame);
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
    const where = `Robot ${this.robotIds[robot]} at ${place(this.floor, this.frame.cells[robot])}`;
    return `${where} · ${this.#trips.describeRobot(this.frame, robot)}${describeCondition(this.frame, robot)}`;
  }

  describeCell(cell: number, point: Point): string {
    return this.#trips.describeCell(this.frame, cell, point);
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
      this.#keyframes.offer(this.frame);
      if (step % sampleGap === 0 || step === this.lastStep) this.samples.push(this.#trips.sample(this.frame));
    }
  }

  #advance(): void {
    this.#lookAhead(this.frame.cells);
    this.#turn();
    this.#drain();
    this.frame.step++;
    this.#trips.apply(this.frame, this.#trace.steps[this.frame.step].events);
    const nextMoves = this.#trace.steps[this.frame.step + 1]?.moves;
    inferCharging(this.floor.tiles, this.frame, (robot) => !nextMoves || nextMoves[robot] === ".");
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
}
