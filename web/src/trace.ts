/** The trace that a report carries. */

import type { Zones } from "viewer/zones";

export interface TraceHeader {
  layout: string[];
  robots: { id: string; x: number; y: number }[];
  pickTime: number;
  turning?: boolean;
  reslot?: boolean;
  battery?: { capacity: number; move: number; loadedMove: number; charge: number };
  zones?: Zones;
}

export interface TraceEvent {
  type: string;
  task?: string;
  robot?: number;
  x?: number;
  y?: number;
}

export interface TraceStep {
  moves?: string;
  events?: TraceEvent[];
}

export interface Trace {
  header: TraceHeader;
  steps: TraceStep[];
}

export function parseTrace(text: string): Trace {
  const lines = text.trimEnd().split("\n");
  return {
    header: JSON.parse(lines[0]) as TraceHeader,
    steps: lines.slice(1).map((line) => JSON.parse(line) as TraceStep),
  };
}
