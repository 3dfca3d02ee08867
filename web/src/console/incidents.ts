/** Stopping and repairing robots. */

import { call, robotPath } from "viewer/console/api";
import { confirmAction } from "viewer/console/dialogs";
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
      const id = live.robotIds[robot];
      if (!live.isStopped(robot)) return stop(id);
      // Whoever stops a robot in a hurry presses more than once.
      const isMeant = await confirmAction(`Let ${id} go on`, "Make sure that nobody is in its way.", "Keep it stopped");
      return isMeant ? letGoOn(id) : undefined;
    });
  stage.keys.f = toggleFault;
  element("fault", HTMLElement).addEventListener("click", ({ detail: clicks }) => clicks > 1 || toggleFault());
}
