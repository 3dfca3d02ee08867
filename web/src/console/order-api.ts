/** The server's orders, stock and picks, as far as the console uses them. */

import type { Point } from "viewer/shared/point";

export interface Line {
  sku: string;
  units: number;
  picked: number;
  missing: number;
}

export interface Order {
  id: string;
  state: string;
  station: Point | null;
  lines: Line[];
}

export interface StockEntry extends Point {
  sku: string;
  units: number;
}

export interface Receipt {
  id: string;
  sku: string;
  units: number;
  stowed: number;
}

export interface Pick {
  id: string;
  shelf: Point;
  order: string;
  sku: string;
  units: number;
}

export interface Station extends Point {
  slots: number;
  orders: string[];
  pick: Pick | null;
}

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

export function at({ x, y }: Point): string {
  return `(${x}, ${y})`;
}
