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
}

export type StockEntry = ShelfKeys & { sku: string; units: number; face?: string };

export interface Receipt {
  id: string;
  sku: string;
  units: number;
  stowed: number;
}

export interface Pick {
  id: string;
  shelf: Cell;
  face?: string;
  order: string;
  sku: string;
  units: number;
}

export type Station = (GridCell | { name: string }) & { slots: number; orders: string[]; pick: Pick | null };

export interface OrderFigures {
  waiting: number;
  awaitingGoods: number;
  open: number;
  done: number;
  cancelled: number;
  late: number;
  unitsPicked: number;
  unitsStowed: number;
  unitsPerVisit: number;
  orderTimeMean: number;
  ordersPerHour: number | null;
}
