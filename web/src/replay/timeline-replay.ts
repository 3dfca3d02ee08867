import { describeCondition, inferCharging } from "viewer/floor/conditions";
import { type Floor, IDLE, PICKING, type Poses, place, type Recording, type Scene } from "viewer/floor/scene";
import type { RunEvent } from "viewer/replay/events";
import { CHARGE, HEADING, type Timeline, TRACKS_PER_ROBOT, X, Y } from "viewer/replay/timeline";
import { advanceTracks, startOfTracks, type TrackCursor } from "viewer/replay/tracks";
import type { Sample } from "viewer/replay/trip-replay";
import { format } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

/** Follows the robots' work through the events: the trips of a grid, or the transports of a site. */
export interface WorkReplay<Work> {
  apply(frame: Work, events: RunEvent[]): void;
  sample(frame: Work): Sample;
  describeRobot(frame: Work, robot: number): string;
  describeCell(frame: Work, cell: number, point: Point): string;
}

interface Motion {
  /** One frame ahead, so that its rates are those with which the robots leave this one. */
  ahead: TrackCursor;
}

const KEYFRAMES = 64;
const SAMPLES = 400;

/** A timeline that can be wound to any frame, and the totals that one pass over it gives. Its steps are the frames. */
export class TimelineReplay<Work extends Scene & { step: number }> implements Recording {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly lastStep: number;
  readonly tick: number;
  readonly traffic: Uint32Array;
  readonly waiting: Uint32Array;
  readonly samples: Sample[] = [];
  frame: Work & Motion;

  readonly #timeline: Timeline;
  readonly #work: WorkReplay<Work>;
  readonly #keyframes: (Work & Motion)[] = [];
  readonly #keyframeGap: number;

  /** `start` is the work before the first frame, at step -1. */
  constructor(timeline: Timeline, floor: Floor, work: WorkReplay<Work>, start: Work) {
    const { robots, tick, hasBatteries, trackLengths } = timeline.header;
    this.#timeline = timeline;
    this.floor = floor;
    this.robotIds = robots;
    this.lastStep = timeline.events.length - 1;
    this.tick = tick;
    this.traffic = new Uint32Array(this.floor.tiles.length);
    this.waiting = new Uint32Array(this.floor.tiles.length);
    this.#work = work;
    this.#keyframeGap = Math.max(32, Math.ceil(this.lastStep / KEYFRAMES));
    this.frame = {
      ...start,
      ahead: startOfTracks(trackLengths),
      battery: hasBatteries ? { capacity: 100, charges: new Int32Array(robots.length) } : undefined,
    };
    advanceTracks(timeline.tracks, this.frame.ahead);
    this.#survey();
  }

  seek(step: number): void {
    const keyframe = this.#keyframes[Math.floor(step / this.#keyframeGap)];
    if (step < this.frame.step || keyframe.step > this.frame.step) this.frame = structuredClone(keyframe);
    while (this.frame.step < step) this.#advance();
  }

  posesAt(share: number): Poses {
    const { values, rates } = this.frame.ahead;
    const { unitsPerCell } = this.#timeline.header;
    const blend = (robot: number, track: number): number =>
      values[robot * TRACKS_PER_ROBOT + track] - (1 - share) * rates[robot * TRACKS_PER_ROBOT + track];
    return {
      x: (robot) => blend(robot, X) / unitsPerCell,
      y: (robot) => blend(robot, Y) / unitsPerCell,
      angle: (robot) => (blend(robot, HEADING) * Math.PI) / 180,
    };
  }

  describeRobot(robot: number): string {
    const { cells, ahead } = this.frame;
    const { robots, cellSize, unitsPerCell } = this.#timeline.header;
    const units = Math.hypot(ahead.rates[robot * TRACKS_PER_ROBOT + X], ahead.rates[robot * TRACKS_PER_ROBOT + Y]);
    const poses = this.posesAt(0);
    const where = this.floor.site?.describe({ x: poses.x(robot), y: poses.y(robot) });
    const parts = [
      `Robot ${robots[robot]} at ${where ?? place(this.floor, cells[robot])}`,
      `${format(((units / unitsPerCell) * cellSize) / this.tick, 1)} m/s`,
      this.#work.describeRobot(this.frame, robot),
    ];
    return parts.join(" · ") + describeCondition(this.frame, robot);
  }

  describeCell(cell: number, point: Point): string {
    return this.#work.describeCell(this.frame, cell, point);
  }

  #survey(): void {
    const { cells } = this.frame;
    const cellsBefore = new Int32Array(cells.length);
    const sampleGap = Math.max(1, Math.ceil(this.lastStep / SAMPLES));
    for (let step = 0; step <= this.lastStep; step++) {
      cellsBefore.set(cells);
      this.#advance();
      if (step > 0) this.#countTraffic(cellsBefore);
      this.#discountLifting(step);
      if (step % this.#keyframeGap === 0) this.#keyframes.push(structuredClone(this.frame));
      if (step % sampleGap === 0 || step === this.lastStep) this.samples.push(this.#work.sample(this.frame));
    }
  }

  #countTraffic(cellsBefore: Int32Array): void {
    const { cells, states } = this.frame;
    for (let robot = 0; robot < cells.length; robot++) {
      if (cells[robot] !== cellsBefore[robot]) this.traffic[cells[robot]]++;
      else if (this.#isStill(robot) && states[robot] !== IDLE && states[robot] !== PICKING)
        this.waiting[cells[robot]]++;
    }
  }

  #isStill(robot: number): boolean {
    const { rates } = this.frame.ahead;
    const first = robot * TRACKS_PER_ROBOT;
    return (rates[first + X] | rates[first + Y] | rates[first + HEADING]) === 0;
  }

  /** Only its end shows that a robot stood to lift or drop, and was not waiting. */
  #discountLifting(step: number): void {
    const frames = Math.round(this.#timeline.header.liftTime / this.tick);
    for (const { type, robot = -1 } of this.#timeline.events[step]) {
      const cell = this.frame.cells[robot];
      if (type === "lift" || type === "drop") this.waiting[cell] = Math.max(0, this.waiting[cell] - frames);
    }
  }

  #advance(): void {
    const { header, events, tracks } = this.#timeline;
    const { cells, battery, ahead } = this.frame;
    for (let robot = 0; robot < cells.length; robot++) {
      const first = robot * TRACKS_PER_ROBOT;
      const x = Math.round(ahead.values[first + X] / header.unitsPerCell);
      const y = Math.round(ahead.values[first + Y] / header.unitsPerCell);
      cells[robot] = y * this.floor.width + x;
      if (battery) battery.charges[robot] = ahead.values[first + CHARGE];
    }
    this.frame.step++;
    if (this.frame.step < this.lastStep) advanceTracks(tracks, ahead);
    else ahead.rates.fill(0);
    this.#work.apply(this.frame, events[this.frame.step]);
    inferCharging(this.floor, this.frame, (robot) => this.#isStill(robot));
  }
}
