/** Closing and opening cells. */

import { call } from "viewer/console/api";
import { onSubmit } from "viewer/console/dialogs";
import type { Live } from "viewer/console/live";
import type { Stage } from "viewer/floor/stage";
import { element } from "viewer/shared/page";

export function bindClosedCells(live: Live, stage: Stage): void {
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
  Object.assign(stage.keys, { c: () => openDialog() });
  element("close-cell", HTMLElement).addEventListener("click", () => openDialog());
}
