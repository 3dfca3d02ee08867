/** The buttons over the queue, and deleting and uploading tasks. */

import { call, type Task } from "viewer/console/api";
import { onSubmit } from "viewer/console/dialogs";
import { attempt } from "viewer/console/status";
import { deleteWaiting, placesOf } from "viewer/console/task-lists";
import type { Stage } from "viewer/floor/stage";
import { element, format } from "viewer/shared/page";

export function bindTaskButtons(stage: Stage, openAdd: () => void): void {
  const openDelete = bindDelete();
  Object.assign(stage.keys, { a: () => openAdd(), d: openDelete });
  element("add", HTMLElement).addEventListener("click", () => openAdd());
  element("delete", HTMLElement).addEventListener("click", openDelete);
  bindUpload("upload", "task-file", "tasks");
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
      list.replaceChildren(...tasks.map((task) => new Option(`${task.id} · ${placesOf(task)}`, task.id)));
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
      const added = await call<{ new: number; ids: string[]; notes: string[] }>("POST", `${kind}/file`, file);
      const known =
        added.ids.length > added.new ? ` The ids of ${format(added.ids.length - added.new)} are used already.` : "";
      return [`Added ${format(added.new)} new ${kind} from ${file.name}.${known}`, ...added.notes].join(" Note: ");
    }),
  );
}
