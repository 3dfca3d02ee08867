import type { Attention, Figures, FloorView, Point, Robot } from "viewer/api";
import { describeCondition } from "viewer/conditions";
import type { Station } from "viewer/order-api";
import {
  describeActivity,
  describeTile,
  type Floor,
  floorOf,
  IDLE,
  place,
  type Scene,
  type Subject,
} from "viewer/scene";

/** A frame as the server sends it. The arrays are in base 64, and `wanted` and `stands` have a bit a cell. */
export interface WireFrame {
  floor: number;
  figures: Figures;
  cells: string;
  shelves: string;
  states: string;
  wanted: string;
  headings: string | null;
  stands: string | null;
  down: string;
  charges: string | null;
  chargerUses: string;
  capacity: number | null;
  closed: Point[];
  attention: Attention[];
  slots: Station[];
  confirmsPicks: boolean | null;
  /** Whether the cells are those of real robots, which move in their own time and not with the steps. */
  isReal: boolean;
}

const LONGEST_GLIDE = 1000;

/** The fleet as last heard of, and the glide of its robots from the cells before. */
export class Live implements Subject {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly frame: Scene;
  traffic: Uint32Array;
  waiting: Uint32Array;
  before: Int32Array;
  figures: Figures | undefined;
  /** More about the selected robot, which is asked for separately. */
  followed: Robot | undefined;

  readonly #indexes: Map<string, number>;
  #needsPerson = new Set<number | undefined>();
  #glideBegan = 0;
  #glideTime = 0;

  constructor({ layout, robots, zones }: FloorView) {
    this.floor = floorOf(layout, zones ?? undefined);
    this.robotIds = robots;
    this.#indexes = new Map(robots.map((id, robot) => [id, robot]));
    this.before = new Int32Array(robots.length);
    this.traffic = this.waiting = new Uint32Array(this.floor.tiles.length);
    const wanted = new Int32Array(this.floor.tiles.length);
    this.frame = {
      cells: this.before,
      shelves: this.before,
      states: new Uint8Array(robots.length),
      wanted,
      down: new Uint8Array(robots.length),
      closed: [],
    };
  }

  /** How far the robots have come from the cells before, from 0 to 1. */
  get share(): number {
    return Math.min(1, (performance.now() - this.#glideBegan + 1) / (this.#glideTime + 1));
  }

  take({
    figures,
    cells,
    shelves,
    states,
    wanted,
    headings,
    stands,
    down,
    charges,
    chargerUses,
    capacity,
    attention,
    closed,
    isReal,
  }: WireFrame): void {
    const steps = figures.step - (this.figures?.step ?? Number.NEGATIVE_INFINITY);
    if (steps !== 0 && !isReal) {
      // Over more than a few steps, a straight line would lead through shelves.
      const glides = steps > 0 && steps <= 3 && !matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.#glideTime = glides ? Math.min(LONGEST_GLIDE, (1000 * steps) / figures.speed) : 0;
      this.#glideBegan = performance.now();
      this.before = this.frame.cells;
      if (headings) this.frame.headings = { from: this.frame.headings?.to ?? bytesOf(headings), to: bytesOf(headings) };
    }
    this.figures = figures;
    this.frame.cells = new Int32Array(bytesOf(cells).buffer);
    if (isReal) this.before = this.frame.cells;
    this.frame.shelves = new Int32Array(bytesOf(shelves).buffer);
    this.frame.states = bytesOf(states);
    this.#needsPerson = new Set(attention.map(({ robot }) => this.#indexes.get(robot)));
    this.frame.down = bytesOf(down).map((isDown, robot) => (this.#needsPerson.has(robot) ? 1 : isDown));
    this.frame.chargerUses = bytesOf(chargerUses);
    this.frame.closed = closed.map(({ x, y }) => y * this.floor.width + x);
    if (charges && capacity) this.frame.battery = { capacity, charges: new Int32Array(bytesOf(charges).buffer) };
    spread(wanted, this.frame.wanted);
    if (stands) this.frame.stands ??= new Uint8Array(this.floor.tiles.length);
    if (stands && this.frame.stands) spread(stands, this.frame.stands);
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
    const { cells, states, shelves } = this.frame;
    const task =
      this.followed?.id === this.robotIds[robot] && this.followed.task ? ` · task ${this.followed.task}` : "";
    const work = states[robot] === IDLE ? "" : `${task} · shelf ${place(this.floor, shelves[robot])}`;
    const where = `Robot ${this.robotIds[robot]} at ${place(this.floor, cells[robot])}`;
    const condition = describeCondition(this.frame, robot, this.troubleOf(robot));
    return `${where} · ${describeActivity(this.frame, robot)}${work}${condition}`;
  }

  describeCell(cell: number): string {
    return describeTile(this.floor, cell) + (this.hasShelf(cell) ? " · click to add a task" : "");
  }

  /** Whether a click on a cell means its shelf. One on a closed cell means to open it. */
  hasShelf(cell: number): boolean {
    const { stands, closed } = this.frame;
    return (stands ? stands[cell] === 1 : this.floor.tiles[cell] === "S") && !closed.includes(cell);
  }
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function spread(base64: string, cells: Int32Array | Uint8Array): void {
  const bits = bytesOf(base64);
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = (bits[cell >> 3] >> (cell & 7)) & 1;
}
