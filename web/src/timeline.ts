/** The timeline that a report carries, as `TimelinePacker.cs` packs it. */

import type { TraceEvent } from "viewer/trace";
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
  const has = (wanted: string): boolean => events.some((frame) => frame.some(({ type }) => type === wanted));
  if (!has("assign")) inferAssignments(events);
  if (!has("arrive")) inferArrivals(events, Math.round(header.pickTime / header.tick));
  return { header, events, tracks: bytes.subarray(textEnd + 1) };
}

/** A timeline need not say who fetches what. A robot is then taken to set off once it is free and its next task is known. */
function inferAssignments(events: TraceEvent[][]): void {
  const addedIn = new Map<string | undefined, number>();
  const freeSince = new Map<number | undefined, number>();
  const assigned = new Set<number | undefined>();
  events.forEach((happenings, frame) => {
    for (const { type, task, robot } of [...happenings]) {
      if (type === "add") addedIn.set(task, frame);
      if (type === "drop") {
        freeSince.set(robot, frame);
        assigned.delete(robot);
      }
      if (type === "pick" && !assigned.has(robot)) {
        events[Math.max(addedIn.get(task) ?? 0, freeSince.get(robot) ?? 0)].push({ type: "assign", task, robot });
        assigned.add(robot);
      }
    }
  });
}

function inferArrivals(events: TraceEvent[][], pickFrames: number): void {
  if (pickFrames < 1) return;
  events.forEach((happenings, frame) => {
    for (const { task, robot } of happenings.filter(({ type }) => type === "pick"))
      events[frame - pickFrames]?.push({ type: "arrive", task, robot });
  });
}
