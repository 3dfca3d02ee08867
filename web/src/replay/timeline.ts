/** The timeline that a report carries, as `TimelinePacker.cs` packs it. */

import { type FloorData, readFloor } from "viewer/floor/floor-data";
import type { RobotTypes } from "viewer/floor/robot-types";
import type { Floor } from "viewer/floor/scene";
import type { RunEvent, StockEntry } from "viewer/replay/events";
import { inferManoeuvres } from "viewer/replay/manoeuvres";
import { completeTrips, type WorkTimes } from "viewer/replay/trip-inference";
import { type Start, WallClock } from "viewer/shared/wall-clock";

/** Each robot has these tracks: its place in `unitsPerCell`, its heading in degrees, and its charge in per cent. */
export const [X, Y, HEADING, CHARGE] = [0, 1, 2, 3];
export const TRACKS_PER_ROBOT = 4;

interface TimelineHeader {
  robots: string[];
  types: RobotTypes;
  liftTimes: number[];
  tick: number;
  start?: Start;
  times: Required<WorkTimes>;
  /** A cell's metres along x and along y. */
  cellSides: [number, number];
  unitsPerCell: number;
  stock: StockEntry[] | null;
  reslot: boolean;
  hasBatteries: boolean;
  hasShelves: boolean;
  hasTransports: boolean;
  isCutShort: boolean;
  trackLengths: number[];
}

export interface Timeline {
  header: TimelineHeader;
  floor: Floor;
  clock: WallClock | undefined;
  /** For each frame. */
  events: RunEvent[][];
  tracks: Uint8Array;
}

export function parseTimeline(bytes: Uint8Array): Timeline {
  const textEnd = bytes.indexOf(0);
  const [first, ...lines] = new TextDecoder().decode(bytes.subarray(0, textEnd)).split("\n");
  const header = JSON.parse(first) as TimelineHeader & FloorData;
  const events = lines.map((line) => (line ? (JSON.parse(line) as RunEvent[]) : []));
  inferManoeuvres(events);
  const frames = (key: keyof WorkTimes): number => header.times[key] / header.tick;
  completeTrips(events, {
    pickTime: frames("pickTime"),
    lineTime: frames("lineTime"),
    unitTime: frames("unitTime"),
    putTime: frames("putTime"),
  });
  const clock = header.start && new WallClock(header.start);
  return { header, floor: readFloor(header), clock, events, tracks: bytes.subarray(textEnd + 1) };
}
