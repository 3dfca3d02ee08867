/** Stopping and repairing robots, and closing and opening cells. */

import { attempt, call, onSubmit } from "viewer/api";
import type { Live } from "viewer/live";
import { element } from "viewer/page";
import type { Stage } from "viewer/stage";

export function bindIncidents(live: Live, stage: Stage): void {
  const dialog = element("cell-dialog", HTMLDialogElement);
  const [column, row] = ["cell-x", "cell-y"].map((id) => element(id, HTMLInputElement));
  const isClosed = (): boolean =>
    live.frame.closed.includes(row.valueAsNumber * live.floor.width + column.valueAsNumber);
  const label = (): void =>
    element("cell-submit", HTMLElement).replaceChildren(isClosed() ? "Open cell" : "Close cell");
  const openDialog = (cell = 0): void => {
    [column.valueAsNumber, row.valueAsNumber] = [cell % live.floor.width, Math.floor(cell / live.floor.width)];
    label();
    dialog.showModal();
  };
  const toggleFault = (): Promise<void> =>
    attempt(async () => {
      const robot = stage.view.selected;
      if (robot === undefined) return "First choose a robot: click it, or press r.";
      const [id, isDown] = [live.robotIds[robot], live.frame.down[robot]];
      await call(isDown ? "DELETE" : "PUT", `robots/${encodeURIComponent(id)}/fault`);
      return isDown ? `Robot ${id} goes on after the next step.` : `Robot ${id} is stopped.`;
    });

  dialog.addEventListener("input", label);
  onSubmit(dialog, async () => {
    const wasClosed = isClosed();
    await call(wasClosed ? "DELETE" : "PUT", `closed/${column.value}/${row.value}`);
    return wasClosed ? "The cell opens after the next step." : "The cell is closed.";
  });
  const addTask = stage.cellClicked;
  stage.cellClicked = (cell) => {
    if (live.floor.tiles[cell] === "S" && !live.frame.closed.includes(cell)) addTask?.(cell);
    else if (live.floor.tiles[cell] !== "#") openDialog(cell);
  };
  Object.assign(stage.keys, { c: () => openDialog(), f: toggleFault });
  element("close-cell", HTMLElement).addEventListener("click", () => openDialog());
  element("fault", HTMLElement).addEventListener("click", toggleFault);
}
