import { describeCondition, inferCharging } from "viewer/conditions";
import { format } from "viewer/page";
import { type Floor, floorOf, IDLE, PICKING, type Poses, place, type Recording } from "viewer/scene";
import { CHARGE, HEADING, type Timeline, TRACKS_PER_ROBOT, X, Y } from "viewer/timeline";
import { advanceTracks, startOfTracks, type TrackCursor } from "viewer/tracks";
import { startOfTrips } from "viewer/trip-events";
import { type Sample, type TripFrame, TripReplay } from "viewer/trip-replay";

interface Frame extends TripFrame {
  /** One frame ahead, so that its rates are those with which the robots leave this one. */
  ahead: TrackCursor;
}

const KEYFRAMES = 64;
const SAMPLES = 400;

/** A timeline that can be wound to any frame, and the totals that one pass over it gives. Its steps are the frames. */
export class TimelineReplay implements Recording {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly lastStep: number;
  readonly tick: number;
  readonly traffic: Uint32Array;
  readonly waiting: Uint32Array;
  readonly samples: Sample[] = [];
  frame: Frame;

  readonly #timeline: Timeline;
  readonly #trips: TripReplay;
  readonly #keyframes: Frame[] = [];
  readonly #keyframeGap: number;

  constructor(timeline: Timeline) {
    const { layout, robots, zones, tick, reslot, hasBatteries, trackLengths, stock } = timeline.header;
    this.#timeline = timeline;
    this.floor = floorOf(layout, zones ?? undefined);
    this.robotIds = robots;
    this.lastStep = timeline.events.length - 1;
    this.tick = tick;
    this.traffic = new Uint32Array(this.floor.tiles.length);
    this.waiting = new Uint32Array(this.floor.tiles.length);
    this.#trips = new TripReplay(this.floor, true, stock);
    this.#keyframeGap = Math.max(32, Math.ceil(this.lastStep / KEYFRAMES));
    this.frame = {
      step: -1,
      ahead: startOfTracks(trackLengths),
      ...startOfTrips(this.floor, robots.length, reslot),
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
    const parts = [
      `Robot ${robots[robot]} at ${place(this.floor, cells[robot])}`,
      `${format(((units / unitsPerCell) * cellSize) / this.tick, 1)} m/s`,
      this.#trips.describeRobot(this.frame, robot),
    ];
    return parts.join(" · ") + describeCondition(this.frame, robot);
  }

  describeCell(cell: number): string {
    return this.#trips.describeCell(this.frame, cell);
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
      if (step % sampleGap === 0 || step === this.lastStep) this.samples.push(this.#trips.sample(this.frame));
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
    this.#trips.apply(this.frame, events[this.frame.step]);
    inferCharging(this.floor, this.frame, (robot) => this.#isStill(robot));
  }
}
