/** Stopping and repairing robots. */

import { call, robotPath } from "viewer/console/api";
import type { Live } from "viewer/console/live";
import { attempt } from "viewer/console/status";
import type { Stage } from "viewer/floor/stage";
import { element } from "viewer/shared/page";

export async function letGoOn(robot: string): Promise<string> {
  await call("DELETE", `${robotPath(robot)}/fault`);
  return `Robot ${robot} goes on after the next step.`;
}

async function stop(robot: string): Promise<string> {
  await call("PUT", `${robotPath(robot)}/fault`);
  return `Robot ${robot} is stopped.`;
}

/** A stop must not wait for a question, so its button names the robot. */
export function labelStopButton(live: Live, stage: Stage): void {
  const { selected } = stage.view;
  const label = element("fault-label", HTMLElement);
  let text = "Stop a robot";
  if (selected !== undefined)
    text = live.isStopped(selected) ? `Let ${live.robotIds[selected]} go on` : `Stop ${live.robotIds[selected]}`;
  if (label.textContent !== text) Object.assign(label, { textContent: text, title: text });
}

export function bindStopButton(live: Live, stage: Stage): void {
  const toggleFault = (): Promise<void> =>
    attempt(async () => {
      const robot = stage.view.selected;
      if (robot === undefined) return "First choose a robot: on the floor, or in the list.";
      return (live.isStopped(robot) ? letGoOn : stop)(live.robotIds[robot]);
    });
  stage.keys.f = toggleFault;
  element("fault", HTMLElement).addEventListener("click", toggleFault);
}
