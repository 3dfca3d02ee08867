/** How the server names places. */

import type { Point } from "viewer/shared/point";

/** A layout's cell, or the name of a site's node. */
export type Cell = Point | string;

/** The keys that name a shelf in a task or in the stock. */
export type ShelfKeys = Point | { location: string };

export function shelfOf(keys: ShelfKeys): Cell {
  return "location" in keys ? keys.location : keys;
}

export function at(cell: Cell): string {
  return typeof cell === "string" ? cell : `(${cell.x}, ${cell.y})`;
}
