/** The open orders and the stock through a run. They are too large to keep in each scene, so they are looked up by step. */

import { type Floor, place, placeTiles } from "viewer/floor/scene";
import { placeOf, type RunEvent, type StockEntry } from "viewer/replay/events";
import type { TripScene } from "viewer/replay/trip-events";
import { format } from "viewer/shared/page";

interface Order {
  id: string;
  unitsLeft: number;
  isShort: boolean;
  came: number;
  due: number | undefined;
  opened: number;
  ended: number;
}

interface StockChange {
  step: number;
  sku: string;
  units: number;
  face?: string | null | undefined;
  /** A count gives the units that are there, and not those added. */
  isCount?: boolean;
}

/** Words for a step, to someone who is looking at the step `now`. */
export type TimeOfDay = (step: number, now: number) => string;

const MOST_NAMED = 8;
const FIRST_FACE = "A";

export class OrderHistory {
  /** Of the events recorded so far. */
  readonly totals = { orders: 0, shortOrders: 0, units: 0 };

  readonly #floor: Floor;
  readonly #knowsStock: boolean;
  readonly #orders = new Map<string, Order>();
  readonly #ordersByStation = new Map<number, Order[]>();
  readonly #changesByShelf = new Map<number, StockChange[]>();
  readonly #skuOfReceipt = new Map<string, string>();
  readonly #turnsByShelf = new Map<number, { step: number; face: string }[]>();
  readonly #hasFaces: boolean;
  readonly #timeOfDay: TimeOfDay | undefined;

  /** A report leaves out a stock that is very large. */
  constructor(floor: Floor, stock: StockEntry[] | null | undefined, timeOfDay?: TimeOfDay) {
    this.#floor = floor;
    this.#timeOfDay = timeOfDay;
    this.#knowsStock = Boolean(stock);
    this.#hasFaces = stock?.some(({ face }) => face) ?? false;
    for (const entry of stock ?? [])
      this.#changeStock(placeOf(floor, entry), {
        step: 0,
        sku: entry.sku,
        units: entry.units,
        face: entry.face ?? FIRST_FACE,
      });
  }

  /** Takes each event of the run once, in order. `shelf` names the one that its robot carries. */
  record(step: number, event: RunEvent, shelf: number): void {
    const { type, order: id = "", receipt = "", sku = "", units = 0, lines, face, missing = 0, dueFrame: due } = event;
    const cell = placeOf(this.#floor, event);
    const order = this.#orders.get(id);
    if (type === "order") {
      const unitsLeft = Object.values(lines ?? {}).reduce((sum, wanted) => sum + wanted, 0);
      this.#orders.set(id, { id, unitsLeft, isShort: missing > 0, came: step, due, opened: Infinity, ended: Infinity });
    }
    if (type === "face" && face) append(this.#turnsByShelf, shelf, { step, face });
    if (type === "receipt") this.#skuOfReceipt.set(receipt, sku);
    if (type === "stow") this.#changeStock(shelf, { step, sku: this.#skuOfReceipt.get(receipt) ?? "", units });
    if (type === "count") this.#changeStock(cell, { step, sku, units, face, isCount: true });
    if (!order) return;
    if (type === "open") {
      order.opened = step;
      append(this.#ordersByStation, cell, order);
    }
    if (type === "leave") {
      this.#orders.set(id, { ...order, opened: Infinity });
      order.ended = step;
    }
    if (type === "cancelOrder") order.ended = step;
    if (type === "take") {
      this.totals.units += units;
      this.#changeStock(shelf, { step, sku, units: -units });
    }
    if (type === "shortage") order.isShort = true;
    if (type === "take" || type === "shortage") this.#deduct(order, units, step);
  }

  /** The orders that are open at a station, or the stock of the shelf that stands in a slot. */
  describeCell(cell: number, { names, slots }: TripScene, step: number): string[] {
    const isAtHome = placeTiles(this.#floor)[cell] === "S" && !slots.has(cell);
    const shelf = isAtHome ? cell : names.get(cell);
    if (shelf !== undefined) {
      // On a grid, a shelf at home has the name of its cell.
      const name = this.#floor.site || shelf !== cell ? [`shelf ${place(this.#floor, shelf)}`] : [];
      return [...name, ...this.describeShelf(shelf, step)];
    }
    const orders = this.#ordersByStation.get(cell);
    if (!orders) return [];
    const open = orders
      .filter(({ opened, ended }) => opened <= step && step < ended)
      .map((order) => this.#describeOrder(order, step));
    return [open.length > 0 ? `open orders ${listOf(open)}` : "no open orders"];
  }

  describeShelf(name: number, step: number): string[] {
    if (!this.#knowsStock || this.#changesByShelf.size === 0) return [];
    const held = new Map<string, number>();
    for (const { step: when, sku, units, face, isCount } of this.#changesByShelf.get(name) ?? []) {
      if (when > step) break;
      const bin = this.#hasFaces ? `${sku} on ${face}` : String(sku);
      held.set(bin, units + (isCount ? 0 : (held.get(bin) ?? 0)));
    }
    const entries = [...held].filter(([, units]) => units > 0).map(([bin, units]) => `${format(units)} × ${bin}`);
    const facing = this.#hasFaces ? [`face ${this.#faceOf(name, step)} in front`] : [];
    return [...facing, entries.length > 0 ? `holds ${listOf(entries)}` : "holds nothing"];
  }

  #describeOrder({ id, came, due }: Order, now: number): string {
    const timeOfDay = this.#timeOfDay;
    if (!timeOfDay) return id;
    return `${id} (since ${timeOfDay(came, now)}${due === undefined ? "" : `, due ${timeOfDay(due, now)}`})`;
  }

  #faceOf(shelf: number, step: number): string {
    return this.#turnsByShelf.get(shelf)?.findLast((turn) => turn.step <= step)?.face ?? FIRST_FACE;
  }

  #deduct(order: Order, units: number, step: number): void {
    order.unitsLeft -= units;
    if (order.unitsLeft > 0) return;
    order.ended = step;
    this.totals[order.isShort ? "shortOrders" : "orders"]++;
  }

  #changeStock(shelf: number, change: StockChange): void {
    if (!this.#knowsStock) return;
    append(this.#changesByShelf, shelf, { ...change, face: change.face ?? this.#faceOf(shelf, change.step) });
  }
}

function append<T>(lists: Map<number, T[]>, key: number, item: T): void {
  const list = lists.get(key) ?? [];
  list.push(item);
  lists.set(key, list);
}

function listOf(items: string[]): string {
  const rest = items.length > MOST_NAMED ? ` and ${format(items.length - MOST_NAMED)} more` : "";
  return items.slice(0, MOST_NAMED).join(", ") + rest;
}
