/** Adding, deleting and uploading tasks. */

import { call, type Point, type Task } from "viewer/api";
import { onSubmit } from "viewer/dialogs";
import type { Live } from "viewer/live";
import { at } from "viewer/order-api";
import { element, format } from "viewer/page";
import { IDLE, place } from "viewer/scene";
import type { Stage } from "viewer/stage";
import { attempt, type Undoable } from "viewer/status";
import { cancel, deleteWaiting } from "viewer/task-lists";

export function bindTaskDialogs(live: Live, stage: Stage): void {
  const openAdd = bindAdd(live);
  const openDelete = bindDelete();
  Object.assign(stage.keys, { a: () => openAdd(), d: openDelete });
  stage.cellClicked = (cell, { shiftKey, detail: clicks }) =>
    attempt(async () => {
      // A double click is not meant as two tasks.
      if (clicks > 1) return undefined;
      const shelf = await shelfIn(live, cell);
      if (!shiftKey) return addAtOnce(shelf);
      openAdd(shelf.y * live.floor.width + shelf.x);
      return undefined;
    });
  element("add", HTMLElement).addEventListener("click", () => openAdd());
  element("delete", HTMLElement).addEventListener("click", openDelete);
  bindUpload("upload", "task-file", "tasks");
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
  const dialog = element("add-dialog", HTMLDialogElement);
  const shelves = element("add-shelf", HTMLSelectElement);
  const position = element("add-position", HTMLInputElement);
  const name = element("add-id", HTMLInputElement);
  onSubmit(dialog, async () => {
    const [cell, { width }] = [Number(shelves.value), live.floor];
    const task = await call<Task>("POST", position.value ? `tasks?position=${position.value}` : "tasks", {
      id: name.value || undefined,
      x: cell % width,
      y: Math.floor(cell / width),
    });
    return `Added ${task.id}.`;
  });
  return (clicked) => {
    const { floor, frame } = live;
    const carried = new Set(frame.shelves.filter((_, robot) => frame.states[robot] !== IDLE));
    const all = [...floor.tiles].flatMap((tile, cell) => (tile === "S" ? [cell] : []));
    const free = all.filter((cell) => cell === clicked || (!frame.wanted[cell] && !carried.has(cell)));
    shelves.replaceChildren();
    for (const cell of free.length > 0 ? free : all) shelves.add(new Option(place(floor, cell), String(cell)));
    shelves.value = String(clicked ?? shelves.options[0]?.value);
    position.value = name.value = "";
    position.placeholder = `last, ${format((live.figures?.tasksWaiting ?? 0) + 1)}`;
    dialog.showModal();
  };
}

function bindDelete(): () => void {
  const dialog = element("delete-dialog", HTMLDialogElement);
  const list = element("delete-task", HTMLSelectElement);
  const label = (): void => element("delete-submit", HTMLElement).replaceChildren(`Delete task ${list.value}`);
  list.addEventListener("change", label);
  onSubmit(dialog, () => deleteWaiting(list.value));
  return () =>
    attempt(async () => {
      const { tasks } = await call<{ tasks: Task[] }>("GET", "queue?limit=1000");
      if (tasks.length === 0) return "No task is waiting. One under way is cancelled from its list.";
      list.replaceChildren(...tasks.map(({ id, x, y }) => new Option(`${id} · (${x}, ${y})`, id)));
      list.selectedIndex = 0;
      label();
      dialog.showModal();
      return undefined;
    });
}

/** Has a button send a file of tasks or orders, chosen through a hidden input. */
export function bindUpload(button: string, input: string, kind: string): void {
  const chooser = element(input, HTMLInputElement);
  element(button, HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () =>
    attempt(async () => {
      const file = chooser.files?.[0];
      chooser.value = "";
      if (!file) return undefined;
      const added = await call<{ new: number; notes: string[] }>("POST", `${kind}/file`, file);
      return [`Added ${format(added.new)} new ${kind} from ${file.name}.`, ...added.notes].join(" Note: ");
    }),
  );
}
