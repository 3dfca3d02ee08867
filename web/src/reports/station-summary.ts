/** The figures of each station. */

import { type Floor, place, placeOfNode } from "viewer/floor/scene";
import { showTable } from "viewer/shared/figures";
import { format } from "viewer/shared/page";

/** An entry of the summary's `stations`. */
export interface StationFigures {
  x: number;
  y: number;
  level?: number;
  /** On a site, its node. */
  name?: string | null;
  picks: number;
  use: number;
  queueMean: number;
  queueMost: number;
}

export function showStations(stations: StationFigures[], floor: Floor): void {
  showTable(
    [
      "Station",
      ["Picks", "in all"],
      ["Use", "% of its open time"],
      ["Mean queue", "robots"],
      ["Longest queue", "robots"],
    ],
    stations.map(({ x, y, level = 0, name, picks, use, queueMean, queueMost }) => [
      name ?? place(floor, placeOfNode(floor, `${x},${y},${level}`)),
      format(picks),
      `${format(100 * use)}%`,
      format(queueMean, 2),
      format(queueMost),
    ]),
  );
}
