/** The trace that a report carries. */

import type { Zones } from "viewer/floor/zones";
import type { RunEvent, StockEntry } from "viewer/replay/events";
import { completeTrips } from "viewer/replay/trip-inference";

export interface TraceHeader {
  version: number;
  layout: string[];
  robots: { id: string; x: number; y: number }[];
  pickTime?: number;
  unitTime?: number;
  stock: StockEntry[] | null;
  turning?: boolean;
  reslot?: boolean;
  battery?: { capacity: number; move: number; loadedMove: number; charge: number };
  zones?: Zones;
  /** By "x,y", what the drawing calls a cell. */
  names?: Record<string, unknown> | null;
}

export interface TraceStep {
  moves?: string;
  events: RunEvent[];
}

export interface Trace {
  header: TraceHeader;
  steps: TraceStep[];
}

/** In version 1, other programs may have given these types a meaning of their own. */
const SINCE_VERSION_2 = new Set([
  "order",
  "open",
  "leave",
  "take",
  "cancelOrder",
  "shortage",
  "receipt",
  "stow",
  "count",
]);

export function parseTrace(text: string): Trace {
  const [first, ...lines] = text.trimEnd().split("\n");
  const header = JSON.parse(first) as TraceHeader;
  const isKnown = ({ type }: RunEvent): boolean => header.version > 1 || !SINCE_VERSION_2.has(type);
  const steps = lines.map((line) => {
    const step = JSON.parse(line) as Partial<TraceStep>;
    return { ...step, events: step.events?.filter(isKnown) ?? [] };
  });
  const events = steps.map((step) => step.events);
  completeTrips(events, { pickTime: header.pickTime ?? 0, unitTime: header.unitTime ?? 0 });
  return { header, steps };
}
