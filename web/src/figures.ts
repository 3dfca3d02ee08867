import { element, format, make } from "viewer/page";

/** The keys of `aisleway run --json` that the page shows. */
export interface Summary {
  status: string;
  stall?: string;
  steps: number;
  robots: number;
  tasks: number;
  tasksDone: number;
  throughput: number;
  taskTimeMean: number;
  taskTimeP95: number;
  totalDistance: number;
  robotUse: number;
  stationUse: number;
  lowerBound: number;
}

export function showFigures(run: Summary): void {
  const figures = [
    [
      "Steps",
      format(run.steps),
      run.lowerBound ? `${format(run.steps / run.lowerBound, 2)} × the lower bound` : "no task done",
    ],
    ["Tasks done", format(run.tasksDone), `of ${format(run.tasks)}`],
    ["Throughput", format(100 * run.throughput, 1), "tasks per 100 steps"],
    ["Mean task time", format(run.taskTimeMean), `95% within ${format(run.taskTimeP95)} steps`],
    ["Distance", format(run.totalDistance), "cells driven"],
    ["Robot use", `${format(100 * run.robotUse)}%`, "of the time on a task"],
    ["Station use", `${format(100 * run.stationUse)}%`, "of the time on a pick"],
  ];
  element("figures", HTMLElement).append(
    ...figures.map(([name, value, note]) => make("div", make("dt", name), make("dd", value, make("small", note)))),
  );
  if (run.stall) showNotice(`The run stalled:\n${run.stall}`);
  else if (run.status !== "finished")
    showNotice(`The run was stopped after step ${format(run.steps)}, with tasks left.`);
}

export function showNotice(text: string): void {
  const notice = element("notice", HTMLElement);
  notice.append(notice.hidden ? text : `\n${text}`);
  notice.hidden = false;
}
