/** What the reports of a timeline on a grid and on a site have in common. */

import { parseTimeline, type Timeline } from "viewer/replay/timeline";
import { overLowerBound, type RunSummary } from "viewer/reports/run-summary";
import { type Figure, showNotice } from "viewer/shared/figures";
import { format, formatTime, unpack } from "viewer/shared/page";

export interface TimedSummary extends RunSummary {
  seconds: number;
  metres: number;
}

export function timeFigure(run: TimedSummary): Figure {
  return ["Time", `${format(run.seconds)} s`, overLowerBound(run, run.seconds) || "until the last event"];
}

export function timedTaskFigures(run: TimedSummary, rate: number, rateName: string): Figure[] {
  return [
    ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
    ["Throughput", format(rate), rateName],
    ["Mean task time", `${format(run.taskTimeMean)} s`, `95% within ${format(run.taskTimeP95)} s`],
    ["Distance", `${format(run.metres)} m`, "driven by all robots"],
  ];
}

export async function loadTimeline<FloorKeys>(): Promise<Timeline<FloorKeys>> {
  return parseTimeline(new Uint8Array(await unpack("data").arrayBuffer()));
}

export function noteIfCutShort({ header, events }: Timeline): void {
  const end = formatTime((events.length - 1) * header.tick);
  if (header.isCutShort) showNotice(`The replay and charts hold the first ${end}; the figures, all.`);
}
