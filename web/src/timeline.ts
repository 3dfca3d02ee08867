/** The timeline that a report carries, as `TimelinePacker.cs` packs it. */

import type { StockEntry, TraceEvent } from "viewer/trace";
import { completeTrips } from "viewer/trip-inference";
import type { Zones } from "viewer/zones";

/** Each robot has these tracks: its place in `unitsPerCell`, its heading in degrees, and its charge in per cent. */
export const [X, Y, HEADING, CHARGE] = [0, 1, 2, 3];
export const TRACKS_PER_ROBOT = 4;

export interface TimelineHeader {
  layout: string[];
  robots: string[];
  zones: Zones | null;
  tick: number;
  cellSize: number;
  liftTime: number;
  pickTime: number;
  unitTime: number;
  stock: StockEntry[] | null;
  reslot: boolean;
  hasBatteries: boolean;
  isCutShort: boolean;
  unitsPerCell: number;
  trackLengths: number[];
}

export interface Timeline {
  header: TimelineHeader;
  /** For each frame. */
  events: TraceEvent[][];
  tracks: Uint8Array;
}

export function parseTimeline(bytes: Uint8Array): Timeline {
  const textEnd = bytes.indexOf(0);
  const [first, ...lines] = new TextDecoder().decode(bytes.subarray(0, textEnd)).split("\n");
  const header = JSON.parse(first) as TimelineHeader;
  const events = lines.map((line) => (line ? (JSON.parse(line) as TraceEvent[]) : []));
  completeTrips(events, { pickTime: header.pickTime / header.tick, unitTime: header.unitTime / header.tick });
  return { header, events, tracks: bytes.subarray(textEnd + 1) };
}
