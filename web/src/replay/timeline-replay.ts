import { describeCondition, inferCharging } from "viewer/floor/conditions";
import { nameRobot, type RobotTypes } from "viewer/floor/robot-types";
import {
  describeManoeuvre,
  type Floor,
  IDLE,
  PICKING,
  PLUGGED_IN,
  type Poses,
  place,
  placeTiles,
  type Recording,
} from "viewer/floor/scene";
import type { Site } from "viewer/floor/site";
import type { RunEvent } from "viewer/replay/events";
import { Keyframes } from "viewer/replay/keyframes";
import { applyManoeuvre } from "viewer/replay/manoeuvres";
import { CHARGE, HEADING, type Timeline, TRACKS_PER_ROBOT, X, Y } from "viewer/replay/timeline";
import { advanceTracks, startOfTracks, type TrackCursor } from "viewer/replay/tracks";
import { startOfTrips } from "viewer/replay/trip-events";
import { type Sample, type TripFrame, TripReplay } from "viewer/replay/trip-replay";
import { format } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";
import type { WallClock } from "viewer/shared/wall-clock";

interface Frame extends TripFrame {
  /** One frame ahead, so that its rates are those with which the robots leave this one. */
  ahead: TrackCursor;
}

const SAMPLES = 400;

/** A timeline that can be wound to any frame, and the totals that one pass over it gives. Its steps are the frames. */
export class TimelineReplay implements Recording {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly types: RobotTypes;
  readonly lastStep: number;
  readonly tick: number;
  readonly clock: WallClock | undefined;
  readonly traffic: Uint32Array;
  readonly waiting: Uint32Array;
  readonly samples: Sample[] = [];
  frame: Frame;

  readonly #timeline: Timeline;
  readonly #trips: TripReplay;
  readonly #keyframes: Keyframes<Frame>;

  constructor(timeline: Timeline) {
    const { floor, header, clock } = timeline;
    const { robots, tick, hasBatteries, trackLengths } = header;
    this.#timeline = timeline;
    this.floor = floor;
    this.robotIds = robots;
    this.types = header.types;
    this.lastStep = timeline.events.length - 1;
    this.tick = tick;
    this.clock = clock;
    this.traffic = new Uint32Array(this.floor.tiles.length);
    this.waiting = new Uint32Array(this.floor.tiles.length);
    const timeOfDay = clock && ((step: number, now: number) => clock.brief(step * tick, now * tick));
    this.#trips = new TripReplay(floor, true, header.stock, timeOfDay);
    this.#keyframes = new Keyframes(this.lastStep);
    this.frame = {
      ...startOfTrips(floor, robots.length, header.reslot || header.hasTransports || floor.site !== undefined),
      step: -1,
      chargerUses: new Uint8Array(robots.length),
      ridesTo: new Int32Array(robots.length).fill(-1),
      turnsTo: [],
      ahead: startOfTracks(trackLengths),
      battery: hasBatteries ? { capacity: 100, charges: new Int32Array(robots.length) } : undefined,
    };
    advanceTracks(timeline.tracks, this.frame.ahead);
    this.#survey();
  }

  seek(step: number): void {
    this.frame = this.#keyframes.startFor(step, this.frame);
    while (this.frame.step < step) this.#advance();
  }

  posesAt(share: number): Poses {
    const { values, rates } = this.frame.ahead;
    const { unitsPerCell } = this.#timeline.header;
    const blend = (robot: number, track: number): number =>
      values[robot * TRACKS_PER_ROBOT + track] -
      (this.#changesLevel(robot) ? 1 : 1 - share) * rates[robot * TRACKS_PER_ROBOT + track];
    return {
      x: (robot) => blend(robot, X) / unitsPerCell,
      y: (robot) => blend(robot, Y) / unitsPerCell,
      angle: (robot) => (blend(robot, HEADING) * Math.PI) / 180,
    };
  }

  describeRobot(robot: number): string {
    const { cells, ahead } = this.frame;
    const { robots, cellSides, unitsPerCell } = this.#timeline.header;
    const metresAlong = (axis: number): number =>
      (ahead.rates[robot * TRACKS_PER_ROBOT + axis] / unitsPerCell) * cellSides[axis];
    const speed = Math.hypot(metresAlong(X), metresAlong(Y)) / this.tick;
    const poses = this.posesAt(0);
    const where = this.floor.site?.describe({ x: poses.x(robot), y: poses.y(robot) });
    const parts = [
      `${nameRobot(robots, this.types, robot)} at ${where ?? place(this.floor, cells[robot])}`,
      describeManoeuvre(this.floor, this.frame, robot) ?? `${format(this.#changesLevel(robot) ? 0 : speed, 1)} m/s`,
      this.#trips.describeRobot(this.frame, robot),
    ];
    return parts.join(" · ") + describeCondition(this.frame, robot);
  }

  describeCell(cell: number, point: Point): string {
    return this.#trips.describeCell(this.frame, cell, point);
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
      this.#keyframes.offer(this.frame);
      if (step % sampleGap === 0 || step === this.lastStep) this.samples.push(this.#trips.sample(this.frame));
    }
  }

  #countTraffic(cellsBefore: Int32Array): void {
    const { cells, states } = this.frame;
    for (let robot = 0; robot < cells.length; robot++) {
      if (cells[robot] !== cellsBefore[robot]) this.traffic[cells[robot]]++;
      else if (
        this.#isStill(robot) &&
        states[robot] !== IDLE &&
        states[robot] !== PICKING &&
        !describeManoeuvre(this.floor, this.frame, robot)
      )
        this.waiting[cells[robot]]++;
    }
  }

  #isStill(robot: number): boolean {
    const { rates } = this.frame.ahead;
    const first = robot * TRACKS_PER_ROBOT;
    return (rates[first + X] | rates[first + Y] | rates[first + HEADING]) === 0;
  }

  /** Whether the robot is on another level in the next frame. It is not to glide there. */
  #changesLevel(robot: number): boolean {
    const { levels } = this.floor;
    if (!levels) return false;
    const { values, rates } = this.frame.ahead;
    const track = robot * TRACKS_PER_ROBOT + X;
    const levelAt = (units: number): number =>
      Math.floor((units / this.#timeline.header.unitsPerCell + 0.5) / levels.stride);
    return levelAt(values[track]) !== levelAt(values[track] - rates[track]);
  }

  /** Only its end shows that a robot stood to lift or drop, and was not waiting. */
  #discountLifting(step: number): void {
    for (const { type, robot = -1 } of this.#timeline.events[step]) {
      const cell = this.frame.cells[robot];
      const frames = Math.round(this.#timeline.header.liftTimes[robot] / this.tick);
      if (type === "lift" || type === "drop") this.waiting[cell] = Math.max(0, this.waiting[cell] - frames);
    }
  }

  #advance(): void {
    const { header, events, tracks } = this.#timeline;
    const { cells, places, battery, chargerUses, ahead } = this.frame;
    for (let robot = 0; robot < cells.length; robot++) {
      if (!this.#isStill(robot)) places[robot] = -1;
      const first = robot * TRACKS_PER_ROBOT;
      const x = Math.round(ahead.values[first + X] / header.unitsPerCell);
      const y = Math.round(ahead.values[first + Y] / header.unitsPerCell);
      cells[robot] = y * this.floor.width + x;
      if (battery) battery.charges[robot] = ahead.values[first + CHARGE];
    }
    this.frame.step++;
    if (this.frame.step < this.lastStep) advanceTracks(tracks, ahead);
    else ahead.rates.fill(0);
    const happenings = events[this.frame.step];
    if (this.floor.site) this.#findNodes(this.floor.site, happenings);
    this.#trips.apply(this.frame, happenings);
    for (const event of happenings) applyManoeuvre(this.floor, this.frame, event);
    for (const { type, robot = -1 } of happenings)
      if (type === "charge" && chargerUses) chargerUses[robot] = PLUGGED_IN;
    inferCharging(placeTiles(this.floor), this.frame, (robot) => this.#isStill(robot));
  }

  /** Only for the robots that have stopped, or that have done some work. */
  #findNodes(site: Site, happenings: RunEvent[]): void {
    const { places } = this.frame;
    const poses = this.posesAt(0);
    const find = (robot: number): void => {
      if (places[robot] < 0) places[robot] = site.nodeUnder({ x: poses.x(robot), y: poses.y(robot) });
    };
    for (let robot = 0; robot < places.length; robot++) if (this.#isStill(robot)) find(robot);
    for (const { robot = -1 } of happenings) find(robot);
  }
}
