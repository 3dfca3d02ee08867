/** Stopping and repairing robots, and closing and opening cells. */

import { call, robotPath } from "viewer/api";
import { onSubmit } from "viewer/dialogs";
import type { Live } from "viewer/live";
import { element } from "viewer/page";
import type { Stage } from "viewer/stage";
import { attempt } from "viewer/status";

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

export function bindIncidents(live: Live, stage: Stage): void {
  const dialog = element("cell-dialog", HTMLDialogElement);
  const [column, row] = ["cell-x", "cell-y"].map((id) => element(id, HTMLInputElement));
  const isClosed = (): boolean =>
    live.frame.closed.includes(row.valueAsNumber * live.floor.width + column.valueAsNumber);
  // What the button says is what it does, even if someone else has changed the cell since.
  let opens = false;
  const label = (): void => {
    opens = isClosed();
    element("cell-submit", HTMLElement).textContent =
      `${opens ? "Open" : "Close"} cell (${column.value}, ${row.value})`;
  };
  const openDialog = (cell = 0): void => {
    [column.valueAsNumber, row.valueAsNumber] = [cell % live.floor.width, Math.floor(cell / live.floor.width)];
    label();
    dialog.showModal();
  };
  const toggleFault = (): Promise<void> =>
    attempt(async () => {
      const robot = stage.view.selected;
      if (robot === undefined) return "First choose a robot: on the floor, or in the list.";
      return (live.isStopped(robot) ? letGoOn : stop)(live.robotIds[robot]);
    });

  dialog.addEventListener("input", label);
  onSubmit(dialog, async () => {
    await call(opens ? "DELETE" : "PUT", `closed/${column.value}/${row.value}`);
    return `The cell (${column.value}, ${row.value}) ${opens ? "opens after the next step" : "is closed"}.`;
  });
  const addTask = stage.cellClicked;
  stage.cellClicked = (cell, event) => {
    if (live.hasShelf(cell)) addTask?.(cell, event);
    else if (live.floor.tiles[cell] !== "#") openDialog(cell);
  };
  Object.assign(stage.keys, { c: () => openDialog(), f: toggleFault });
  element("close-cell", HTMLElement).addEventListener("click", () => openDialog());
  element("fault", HTMLElement).addEventListener("click", toggleFault);
}
