/** The timeline that a report carries, as `TimelinePacker.cs` packs it. */

import type { Zones } from "viewer/floor/zones";
import type { RunEvent } from "viewer/replay/events";
import type { StockEntry } from "viewer/replay/trace";

/** Each robot has these tracks: its place in `unitsPerCell`, its heading in degrees, and its charge in per cent. */
export const [X, Y, HEADING, CHARGE] = [0, 1, 2, 3];
export const TRACKS_PER_ROBOT = 4;

export interface TimelineHeader {
  robots: string[];
  tick: number;
  cellSize: number;
  liftTime: number;
  hasBatteries: boolean;
  isCutShort: boolean;
  unitsPerCell: number;
  trackLengths: number[];
}

/** The further keys of a grid's header, as `GridTimelineFloor.cs` writes them. */
export interface GridData {
  layout: string[];
  zones: Zones | null;
  pickTime: number;
  unitTime: number;
  stock: StockEntry[] | null;
  reslot: boolean;
}

export interface Timeline<FloorKeys = unknown> {
  header: TimelineHeader & FloorKeys;
  /** For each frame. */
  events: RunEvent[][];
  tracks: Uint8Array;
}

export function parseTimeline<FloorKeys>(bytes: Uint8Array): Timeline<FloorKeys> {
  const textEnd = bytes.indexOf(0);
  const [first, ...lines] = new TextDecoder().decode(bytes.subarray(0, textEnd)).split("\n");
  const header = JSON.parse(first) as TimelineHeader & FloorKeys;
  const events = lines.map((line) => (line ? (JSON.parse(line) as RunEvent[]) : []));
  return { header, events, tracks: bytes.subarray(textEnd + 1) };
}
