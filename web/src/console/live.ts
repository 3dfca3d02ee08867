import type { FloorView, Robot } from "viewer/console/api";
import { LiveFleet, type WireFrame } from "viewer/console/live-fleet";
import type { Station } from "viewer/console/order-api";
import { describeCondition } from "viewer/floor/conditions";
import { posesBetween } from "viewer/floor/poses";
import { describeActivity, describeTile, floorOf, IDLE, type Poses, place, type Scene } from "viewer/floor/scene";
import type { Point } from "viewer/shared/point";

/** A frame as the server sends it. The arrays are in base 64, and `wanted` and `stands` have a bit a cell. */
export interface WarehouseFrame extends WireFrame {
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
  slots: Station[];
  confirmsPicks: boolean | null;
}

/** A live fleet on a layout. */
export class Live extends LiveFleet {
  readonly frame: Scene;
  /** More about the selected robot, which is asked for separately. */
  followed: Robot | undefined;

  #before: Int32Array;

  constructor({ layout, robots, zones }: FloorView) {
    super(floorOf(layout, zones ?? undefined), robots);
    this.#before = new Int32Array(robots.length);
    const wanted = new Int32Array(this.floor.tiles.length);
    this.frame = {
      cells: this.#before,
      shelves: this.#before,
      states: new Uint8Array(robots.length),
      wanted,
      down: new Uint8Array(robots.length),
      closed: [],
    };
  }

  get poses(): Poses {
    return posesBetween(this.floor, this.frame, this.#before, this.frame.cells, this.share);
  }

  take(wire: WarehouseFrame): void {
    const { cells, shelves, states, wanted, headings, stands, charges, chargerUses, capacity, closed, isReal } = wire;
    if (this.takeStatus(wire, bytesOf(wire.down))) {
      this.#before = this.frame.cells;
      if (headings) this.frame.headings = { from: this.frame.headings?.to ?? bytesOf(headings), to: bytesOf(headings) };
    }
    this.frame.cells = new Int32Array(bytesOf(cells).buffer);
    if (isReal) this.#before = this.frame.cells;
    this.frame.shelves = new Int32Array(bytesOf(shelves).buffer);
    this.frame.states = bytesOf(states);
    this.frame.chargerUses = bytesOf(chargerUses);
    this.frame.closed = closed.map(({ x, y }) => y * this.floor.width + x);
    if (charges && capacity) this.frame.battery = { capacity, charges: new Int32Array(bytesOf(charges).buffer) };
    spread(wanted, this.frame.wanted);
    if (stands) this.frame.stands ??= new Uint8Array(this.floor.tiles.length);
    if (stands && this.frame.stands) spread(stands, this.frame.stands);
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
