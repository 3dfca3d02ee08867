/** How the server names places. */

import { onLevel } from "viewer/floor/levels";
import { type Floor, place } from "viewer/floor/scene";
import type { Point } from "viewer/shared/point";

/** The level is left out on the ground. */
export interface GridCell extends Point {
  level?: number | undefined;
}

/** A layout's cell, or the name of a site's node. */
export type Cell = GridCell | string;

/** The keys that name a shelf in a task or in the stock. */
export type ShelfKeys = GridCell | { location: string };

/** By the node on which each begins, on a site whose shelves have names of their own. */
const shelfNames = new Map<Cell, string>();
const knownNames = new Set<string>();

export function learnShelfNames(floor: Floor): void {
  for (const [home, name] of floor.names ?? []) {
    knownNames.add(name.toLowerCase());
    if (floor.site) shelfNames.set(floor.site.places[home].id, place(floor, home));
  }
}

export function isShelfName(text: string): boolean {
  return knownNames.has(text.toLowerCase());
}

export function cellOf(keys: ShelfKeys): Cell {
  return "location" in keys ? keys.location : keys;
}

export function at(cell: Cell): string {
  return typeof cell === "string" ? cell : `(${cell.x}, ${cell.y})${onLevel(cell.level || undefined)}`;
}

export function nameShelf(cell: Cell): string {
  return shelfNames.get(cell) ?? at(cell);
}

/** The end of a route's path that names a place. */
export function pathOf(keys: ShelfKeys): string {
  return "location" in keys
    ? encodeURIComponent(keys.location)
    : `${keys.x}/${keys.y}${keys.level ? `?level=${keys.level}` : ""}`;
}
