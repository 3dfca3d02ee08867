/** Unpacks the trace that a report carries. */

export interface TraceHeader {
  layout: string[];
  robots: { id: string; x: number; y: number }[];
  pickTime: number;
}

export interface TraceEvent {
  type: string;
  task: string;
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

export async function unpackTrace(base64: string): Promise<Trace> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const lines = text.trimEnd().split("\n");
  return {
    header: JSON.parse(lines[0]) as TraceHeader,
    steps: lines.slice(1).map((line) => JSON.parse(line) as TraceStep),
  };
}
