/** Adding tasks on a layout: by a click on a shelf, or in a dialog. */

import { call, type Task } from "viewer/console/api";
import type { Live } from "viewer/console/live";
import { at } from "viewer/console/order-api";
import { attempt, type Undoable } from "viewer/console/status";
import { bindAddDialog, bindTaskButtons } from "viewer/console/task-dialogs";
import { cancel } from "viewer/console/task-lists";
import { IDLE, place } from "viewer/floor/scene";
import type { Stage } from "viewer/floor/stage";
import { element } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

export function bindShelfTasks(live: Live, stage: Stage): void {
  const openAdd = bindAdd(live);
  bindTaskButtons(stage, openAdd);
  stage.cellClicked = (cell, { shiftKey, detail: clicks }) =>
    attempt(async () => {
      // A double click is not meant as two tasks.
      if (clicks > 1) return undefined;
      const shelf = await shelfIn(live, cell);
      if (!shiftKey) return addAtOnce(shelf);
      openAdd(shelf.y * live.floor.width + shelf.x);
      return undefined;
    });
}

/** A task names a shelf by its cell in the layout, and with re-slotting it may stand elsewhere. */
async function shelfIn({ floor, frame }: Live, cell: number): Promise<Point> {
  const slot = { x: cell % floor.width, y: Math.floor(cell / floor.width) };
  return frame.stands ? call<Point>("GET", `shelves/${slot.x}/${slot.y}`) : slot;
}

async function addAtOnce(shelf: Point): Promise<Undoable> {
  const { id } = await call<Task>("POST", "tasks", shelf);
  return { text: `Added ${id} for the shelf at ${at(shelf)}.`, undo: () => cancel(id, true) };
}

function bindAdd(live: Live): (clicked?: number) => void {
  const shelves = element("add-shelf", HTMLSelectElement);
  const open = bindAddDialog(live, () => {
    const [cell, { width }] = [Number(shelves.value), live.floor];
    return { x: cell % width, y: Math.floor(cell / width) };
  });
  return (clicked) => {
    const { floor, frame } = live;
    const carried = new Set(frame.shelves.filter((_, robot) => frame.states[robot] !== IDLE));
    const all = [...floor.tiles].flatMap((tile, cell) => (tile === "S" ? [cell] : []));
    const free = all.filter((cell) => cell === clicked || (!frame.wanted[cell] && !carried.has(cell)));
    shelves.replaceChildren();
    for (const cell of free.length > 0 ? free : all) shelves.add(new Option(place(floor, cell), String(cell)));
    shelves.value = String(clicked ?? shelves.options[0]?.value);
    open();
  };
}
