import type { Attention, Figures, FloorView, Robot, SiteView, Transport } from "viewer/console/api";
import type { ShelfKeys } from "viewer/console/cells";
import type { Station } from "viewer/console/order-api";
import { type Placement, pointOf, posesOnSite } from "viewer/console/placements";
import { describeCondition } from "viewer/floor/conditions";
import { posesBetween } from "viewer/floor/poses";
import {
  describeActivity,
  describeTile,
  type Floor,
  floorOf,
  floorOfSite,
  IDLE,
  type Poses,
  place,
  placeTiles,
  type Scene,
  type Subject,
} from "viewer/floor/scene";
import { Site } from "viewer/floor/site";
import type { Point } from "viewer/shared/point";

/**
 * The fleet as the server sends it. It names a cell or a node by its vertex. The strings are arrays in base 64, and
 * `wanted` and `stands` have a bit a vertex.
 */
export interface Frame {
  floor: number;
  figures: Figures;
  attention: Attention[];
  /** Whether the places are those of real robots, which move in their own time and not with the steps. */
  isReal: boolean;
  cells: string;
  placements: Placement[] | null;
  shelves: string;
  states: string;
  wanted: string;
  headings: string | null;
  stands: string | null;
  down: string;
  charges: string | null;
  chargerUses: string;
  capacity: number | null;
  closed: number[];
  slots: Station[];
  confirmsPicks: boolean | null;
}

const LONGEST_GLIDE = 1000;

/** The fleet as last heard of, and the glide of its robots from where they were before. */
export class Live implements Subject {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly frame: Scene;
  /** On a site, the seconds that a step lasts. */
  readonly tick: number | undefined;
  readonly hasShelves: boolean;
  traffic: Uint32Array;
  waiting: Uint32Array;
  figures: Figures | undefined;
  /** More about the selected robot, which is asked for separately. */
  followed: Robot | undefined;

  /** The place of vertex 0. A site's stations come before its nodes. */
  readonly #firstPlace: number;
  readonly #indexes: Map<string, number>;
  #needsPerson = new Set<number | undefined>();
  #placements: Placement[] = [];
  #before: { cells: Int32Array; placements: Placement[] };
  #wantedShelves = "";
  #loads: number[] = [];
  #glideBegan = 0;
  #glideTime = 0;

  constructor(view: FloorView | SiteView) {
    const count = view.robots.length;
    this.floor = "site" in view ? floorOfSite(new Site(view)) : floorOf(view.layout, view.zones ?? undefined);
    this.tick = "site" in view ? view.stepSeconds : undefined;
    this.hasShelves = this.floor.site?.tiles.includes("S") ?? true;
    this.robotIds = view.robots;
    this.traffic = this.waiting = new Uint32Array(this.floor.tiles.length);
    this.frame = {
      cells: new Int32Array(count),
      shelves: new Int32Array(count),
      states: new Uint8Array(count),
      wanted: new Int32Array(placeTiles(this.floor).length),
      down: new Uint8Array(count),
      closed: [],
    };
    this.#firstPlace = this.floor.site?.stations.length ?? 0;
    this.#indexes = new Map(view.robots.map((id, robot) => [id, robot]));
    this.#before = { cells: this.frame.cells, placements: [] };
  }

  /** How far the robots have come from where they were before, from 0 to 1. */
  get share(): number {
    return Math.min(1, (performance.now() - this.#glideBegan + 1) / (this.#glideTime + 1));
  }

  get poses(): Poses {
    const { floor, frame, share } = this;
    return floor.site
      ? posesOnSite(floor.site, this.#before.placements, this.#placements, share)
      : posesBetween(floor, frame, this.#before.cells, frame.cells, share);
  }

  take(wire: Frame): void {
    const { frame } = this;
    const { charges, capacity, stands } = wire;
    const placesOf = (base64: string): Int32Array => wordsOf(base64).map((vertex) => vertex + this.#firstPlace);
    this.#moveOn(wire, placesOf(wire.cells));
    this.figures = wire.figures;
    this.#needsPerson = new Set(wire.attention.map(({ robot }) => this.#indexes.get(robot)));
    frame.down = bytesOf(wire.down).map((isDown, robot) => (this.#needsPerson.has(robot) ? 1 : isDown));
    frame.shelves = placesOf(wire.shelves);
    frame.states = bytesOf(wire.states);
    frame.chargerUses = bytesOf(wire.chargerUses);
    frame.closed = wire.closed.map((vertex) => vertex + this.#firstPlace);
    if (charges && capacity) frame.battery = { capacity, charges: wordsOf(charges) };
    frame.stands =
      stands === null ? undefined : this.#spread(stands, frame.stands ?? new Uint8Array(frame.wanted.length));
    this.#wantedShelves = wire.wanted;
    this.#markWanted();
  }

  /** Marks the places at which these transports' loads wait. */
  takeUnlifted(transports: Transport[]): void {
    this.#loads = transports.map(({ from }) => this.floor.site?.indexOf(from) ?? -1);
    this.#markWanted();
  }

  /** Takes counts by vertex. */
  takeHeat(traffic: number[], waiting: number[]): void {
    const { site, width, tiles } = this.floor;
    const byCell = (counts: number[]): Uint32Array => {
      if (!site) return Uint32Array.from(counts);
      const sums = new Uint32Array(tiles.length);
      for (const [vertex, { points }] of site.nodes.entries())
        sums[Math.round(points[0].y) * width + Math.round(points[0].x)] += counts[vertex];
      return sums;
    };
    [this.traffic, this.waiting] = [byCell(traffic), byCell(waiting)];
  }

  /** The points of a robot's route, as far as that stays on its level. */
  routeOf(robot: Robot): Point[] {
    const { site } = this.floor;
    if (!site) return [robot, ...(robot.route as Point[])];
    const points = (robot.route as number[][]).map(([x, y, level = 0]) => ({ x, y, level }));
    const ride = points.findIndex(({ level }) => level !== robot.level);
    return points.slice(0, ride < 0 ? undefined : ride).map((point) => pointOf(site, point));
  }

  /** Whether a robot has been stopped or has broken down, so that it can be told to go on. */
  isStopped(robot: number): boolean {
    return this.frame.down[robot] === 1 && !this.#needsPerson.has(robot);
  }

  troubleOf(robot: number): string | undefined {
    if (this.#needsPerson.has(robot)) return "needs a person";
    return this.isStopped(robot) ? "stopped" : undefined;
  }

  describeRobot(robot: number): string {
    const { floor, frame } = this;
    const details = this.followed?.id === this.robotIds[robot] ? this.followed : undefined;
    const level = floor.levels ? ` on level ${this.#placements[robot].level}` : "";
    const parts = [
      `Robot ${this.robotIds[robot]} at ${place(floor, frame.cells[robot])}${level}`,
      describeActivity(frame, robot),
    ];
    if (frame.states[robot] !== IDLE) {
      const slot = frame.shelves[robot];
      if (details?.task) parts.push(`task ${details.task}`);
      parts.push(
        "SO".includes(placeTiles(floor)[slot])
          ? `shelf ${place(floor, slot)}`
          : `next ${details?.goal ?? place(floor, slot)}`,
      );
    }
    return parts.join(" · ") + describeCondition(frame, robot, this.troubleOf(robot));
  }

  describeCell(cell: number, point: Point): string {
    const { floor } = this;
    const hint = this.placesAt(cell, point).some((near) => this.hasShelf(near)) ? " · click to add a task" : "";
    return (floor.site?.describeSpot(point, this.frame) ?? describeTile(floor, cell)) + hint;
  }

  /** What a person who points there means: the cell, or the nearest node after any stations on it. */
  placesAt(cell: number, point: Point): number[] {
    return this.floor.site?.placesNear(point) ?? [cell];
  }

  /** Whether a click on a place means its shelf. One on a closed place means to open it. */
  hasShelf(slot: number): boolean {
    const { stands, closed } = this.frame;
    return (stands ? stands[slot] === 1 : this.floor.tiles[slot] === "S") && !closed.includes(slot);
  }

  keysOf(slot: number): ShelfKeys {
    const { site, width } = this.floor;
    return site ? { location: site.places[slot].id } : { x: slot % width, y: Math.floor(slot / width) };
  }

  placeOf(keys: ShelfKeys): number {
    return "location" in keys
      ? (this.floor.site?.indexOfNode(keys.location) ?? -1)
      : keys.y * this.floor.width + keys.x;
  }

  #moveOn({ figures, headings, placements, isReal }: Frame, cells: Int32Array): void {
    const { frame } = this;
    const steps = figures.step - (this.figures?.step ?? Number.NEGATIVE_INFINITY);
    if (steps !== 0) {
      // Over more than a few steps, a straight line would lead through shelves, or off the lanes.
      const glides = steps > 0 && steps <= 3 && !matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.#glideTime = glides ? Math.min(LONGEST_GLIDE, (1000 * steps) / figures.speed) : 0;
      this.#glideBegan = performance.now();
      this.#before = { cells: frame.cells, placements: this.#placements };
      if (headings && !isReal)
        frame.headings = { from: frame.headings?.to ?? bytesOf(headings), to: bytesOf(headings) };
    }
    frame.cells = cells;
    this.#placements = placements ?? [];
    if (isReal || !this.figures) this.#before = { cells, placements: this.#placements };
  }

  #markWanted(): void {
    const wanted = this.#spread(this.#wantedShelves, this.frame.wanted.fill(0));
    for (const load of this.#loads) wanted[load]++;
  }

  #spread<Places extends Int32Array | Uint8Array>(base64: string, places: Places): Places {
    const bits = bytesOf(base64);
    for (let vertex = 0; vertex < places.length - this.#firstPlace; vertex++)
      places[this.#firstPlace + vertex] = (bits[vertex >> 3] >> (vertex & 7)) & 1;
    return places;
  }
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function wordsOf(base64: string): Int32Array {
  return new Int32Array(bytesOf(base64).buffer);
}
