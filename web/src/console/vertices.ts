/** The server numbers a floor's vertices level by level, and the picture has its levels side by side. */

import type { ShelfKeys } from "viewer/console/cells";
import { splitLevel } from "viewer/floor/levels";
import { BETWEEN_LEVELS, type Floor, pointOfPlace } from "viewer/floor/scene";

/** The place of each vertex. A site's stations come before its nodes. */
export function placesOfVertices({ site, tiles, width, levels }: Floor): Int32Array {
  if (site) return Int32Array.from(site.nodes, (_, vertex) => site.stations.length + vertex);
  const cells = Int32Array.from(tiles, (_, cell) => cell);
  if (!levels) return cells;
  const levelOf = (cell: number): number => Math.floor((cell % width) / levels.stride);
  return cells.filter((cell) => tiles[cell] !== BETWEEN_LEVELS).sort((a, b) => levelOf(a) - levelOf(b) || a - b);
}

export function keysOf(floor: Floor, place: number): ShelfKeys {
  if (floor.site) return { location: floor.site.places[place].id };
  const { x: column, y } = pointOfPlace(floor, place);
  const [x, level] = splitLevel(floor.levels, column);
  return { x, y, level };
}

export function placeOfKeys({ site, width, levels }: Floor, keys: ShelfKeys): number {
  if ("location" in keys) return site?.indexOfNode(keys.location) ?? -1;
  return keys.y * width + (keys.level ?? 0) * (levels?.stride ?? 0) + keys.x;
}
