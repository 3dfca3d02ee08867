/** The server's orders, stock and picks, as far as the console uses them. */

import type { Cell, GridCell, ShelfKeys } from "viewer/console/cells";

export interface Line {
  sku: string;
  units: number;
  picked: number;
  missing: number;
}

export interface Order {
  id: string;
  state: string;
  station: Cell | null;
  lines: Line[];
  /** A date and time, or a step. */
  due: string | number | null;
  /** The SKU for which it waits. */
  lacks: string | null;
}

export type StockEntry = ShelfKeys & { sku: string; units: number; held: number; face?: string };

export interface Receipt {
  id: string;
  sku: string;
  units: number;
  stowed: number;
}

/** It has an order or, as a stow, a receipt. */
export interface Pick {
  id: string;
  shelf: Cell;
  location?: string;
  face?: string;
  order?: string;
  receipt?: string;
  sku: string;
  units: number;
  taken: number | null;
}

export type Station = (GridCell | { name: string }) & {
  slots: number;
  orders: string[];
  pick: Pick | null;
  picker: "on" | "away" | "off";
  isForStowing?: boolean;
};

export interface OrderFigures {
  waiting: number;
  awaitingGoods: number;
  open: number;
  done: number;
  short: number;
  cancelled: number;
  late: number;
  unitsPicked: number;
  unitsStowed: number;
  unitsPerVisit: number;
  orderTimeMean: number;
  ordersPerHour: number | null;
}
