/** The console's lists of waiting tasks and of those under way. */

import { call, type Task, taskPath } from "viewer/api";
import { type Action, actionButton, fill } from "viewer/lists";
import { element, make } from "viewer/page";

const SHOWN = 50;

export async function refreshLists(): Promise<void> {
  const [waiting, active] = await Promise.all([
    call<{ tasks: Task[] }>("GET", `queue?limit=${SHOWN}`),
    call<{ tasks: Task[] }>("GET", `tasks?state=fetching,delivering,picking,returning&limit=${SHOWN}`),
  ]);
  fillTasks(element("waiting", HTMLElement), waiting.tasks, ({ id }, index) => [
    ["⇈", "Move to the front", () => move(id, 1)],
    ["↑", "Move up", () => move(id, Math.max(1, index))],
    ["↓", "Move down", () => move(id, index + 2)],
    ["✕", "Delete", () => cancel(id, false)],
  ]);
  fillTasks(element("active", HTMLElement), active.tasks, ({ id }) => [["✕", "Cancel", () => cancel(id, true)]]);
}

export async function cancel(id: string, force: boolean): Promise<string> {
  await call("DELETE", `${taskPath(id)}?force=${force}`);
  return force ? `Cancelled ${id}. If its shelf was lifted, it goes back to its slot.` : `Deleted ${id}.`;
}

async function move(id: string, position: number): Promise<string> {
  await call("PATCH", taskPath(id), { position });
  return `Moved ${id} to place ${position}.`;
}

function fillTasks(list: HTMLElement, tasks: Task[], actionsFor: (task: Task, index: number) => Action[]): void {
  fill(list, tasks, (task, index) => row(task, actionsFor(task, index)));
}

function row({ id, x, y, state, robot, blocked }: Task, actions: Action[]): HTMLElement {
  const name = make("b", id);
  name.title = id;
  const item = make("li", name, make("span", robot === null ? `(${x}, ${y})` : `${robot} · ${state}`));
  item.style.borderColor = robot === null ? "var(--wanted)" : `var(--${state})`;
  if (blocked) Object.assign(item.appendChild(make("em", "blocked")), { title: blocked });
  item.append(...actions.map((action) => actionButton(id, action)));
  return item;
}
