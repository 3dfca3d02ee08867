/** A floor as `PageFloor.cs` writes it, for a report and for the console. */

import type { Levels } from "viewer/floor/levels";
import { type Floor, floorOf, floorOfSite, placeOfNode } from "viewer/floor/scene";
import { Site, type SiteData } from "viewer/floor/site";
import type { Zones } from "viewer/floor/zones";

export interface GridData {
  layout: string[];
  levels?: Levels;
  zones?: Zones | null;
  cellSides?: [number, number];
}

type NamesOfNodes = [node: string, name: string][];

export type FloorData = (GridData | SiteData) & { names?: NamesOfNodes; elevators?: NamesOfNodes };

export function readFloor(data: FloorData): Floor {
  const floor =
    "site" in data
      ? floorOfSite(new Site(data))
      : { ...floorOf(data.layout, data.zones ?? undefined), levels: data.levels, cellSides: data.cellSides };
  const byPlace = (names: NamesOfNodes = []): Map<number, string> =>
    new Map(names.map(([node, name]) => [placeOfNode(floor, node), name]));
  return { ...floor, names: byPlace(data.names), elevators: byPlace(data.elevators) };
}

/** Such as "20 × 12 cells of 1.1 × 1.35 m". */
export function describeGrid({ width, height, levels, cellSides: [x, y] = [1, 1] }: Floor): string {
  const levelWidth = width - (levels ? (levels.numbers.length - 1) * levels.stride : 0);
  return `${levelWidth} × ${height} cells${x === y ? "" : ` of ${x} × ${y} m`}`;
}
