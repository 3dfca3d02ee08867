/** The console's lists of waiting tasks and of those under way. */

import { call, type Figures, Refusal, type Task, taskPath } from "viewer/console/api";
import { cellOf, nameShelf } from "viewer/console/cells";
import { confirmAction } from "viewer/console/dialogs";
import { type Action, actionButton, LiveList, showCount } from "viewer/console/lists";
import { element, make } from "viewer/shared/page";

const SHOWN = 50;
const UNDER_WAY = ["fetching", "delivering", "picking", "returning"];

const idOf = ({ id }: Task): string => id;
const queue = new LiveList<Task>("waiting", idOf, (task) =>
  row(task, [
    ["⇈", "Move to the front", () => move(task.id, 1)],
    ["↑", "Move up", () => move(task.id, Math.max(1, placeOf(task) - 1))],
    ["↓", "Move down", () => move(task.id, placeOf(task) + 1)],
    ["✕", "Delete", () => askToDelete(task)],
  ]),
);
const active = new LiveList<Task>("active", idOf, (task) => row(task, [["✕", "Cancel", () => askToCancel(task)]]));

export async function refreshLists(figures: Figures | undefined, isAskedFor = false): Promise<void> {
  const [waiting, underWay] = await Promise.all([
    call<{ tasks: Task[] }>("GET", `queue?limit=${SHOWN}`),
    call<{ tasks: Task[] }>("GET", `tasks?state=${UNDER_WAY.join(",")}&limit=${SHOWN}`),
  ]);
  queue.show(waiting.tasks, isAskedFor);
  active.show(underWay.tasks);
  if (!figures) return;
  showCount("waiting-count", SHOWN, waiting.tasks.length === SHOWN ? figures.tasksWaiting : 0);
  element("active-count", HTMLElement).textContent = underWay.tasks.length === SHOWN ? `first ${SHOWN}` : "";
}

/** A task's row among the results of a search. */
export function foundTaskRow(task: Task): HTMLElement {
  if (UNDER_WAY.includes(task.state)) return row(task, [["✕", "Cancel", () => askToCancel(task)]]);
  if (task.state !== "waiting") return row(task, []);
  return row(task, [
    ["⇈", "Move to the front", () => move(task.id, 1)],
    ["✕", "Delete", () => askToDelete(task)],
  ]);
}

export async function cancel(id: string, force: boolean): Promise<string> {
  await call("DELETE", `${taskPath(id)}?force=${force}`);
  return `${force ? "Cancelled" : "Deleted"} ${id}.`;
}

export function placesOf(task: Task): string {
  return "from" in task ? `${task.from} → ${task.to}` : nameShelf(cellOf(task));
}

function purposeOf(task: Task): string {
  return "from" in task ? `the load from ${task.from} to ${task.to}` : `the shelf at ${nameShelf(cellOf(task))}`;
}

/** A robot may have set off while the person made up their mind. That is another question, so it is asked. */
export async function deleteWaiting(id: string): Promise<string | undefined> {
  try {
    return await cancel(id, false);
  } catch (error) {
    const task = error instanceof Refusal ? await call<Task>("GET", taskPath(id)) : undefined;
    if (task && UNDER_WAY.includes(task.state)) return askToCancel(task, "It is no longer waiting. ");
    throw error;
  }
}

async function askToDelete(task: Task): Promise<string | undefined> {
  const isMeant = await confirmAction(`Delete task ${task.id}`, `It waits for ${purposeOf(task)}.`);
  return isMeant ? deleteWaiting(task.id) : undefined;
}

async function askToCancel(task: Task, news = ""): Promise<string | undefined> {
  const ifLifted =
    "from" in task ? "If it is lifted, first stop the robot and take it off." : "A lifted shelf goes back to its slot.";
  const consequence = `${news}Robot ${task.robot} has it, for ${purposeOf(task)}. ${ifLifted}`;
  return (await confirmAction(`Cancel task ${task.id}`, consequence)) ? cancel(task.id, true) : undefined;
}

function placeOf({ id }: Task): number {
  return queue.items.findIndex((task) => task.id === id) + 1;
}

async function move(id: string, position: number): Promise<string> {
  await call("PATCH", taskPath(id), { position });
  await refreshLists(undefined, true).catch(() => undefined);
  return `Moved ${id} to place ${position}.`;
}

function row(task: Task, actions: Action[]): HTMLElement {
  const { id, state, robot, blocked } = task;
  const name = make("b", id);
  name.title = id;
  // The names of a site's places need a line of their own.
  const isTransport = "from" in task;
  const whileWaiting = isTransport ? "" : placesOf(task);
  const progress = state === "waiting" ? whileWaiting : [robot, state].filter(Boolean).join(" · ");
  const item = make("li", name, make("span", progress));
  item.style.borderColor = state === "waiting" ? "var(--wanted)" : `var(--${state}, var(--idle))`;
  if (blocked) item.append(make("em", "blocked"));
  item.append(...actions.map((action) => actionButton(id, action)));
  item.classList.toggle("transport", isTransport);
  if (isTransport) item.append(Object.assign(make("small", placesOf(task)), { title: placesOf(task) }));
  if (blocked) item.append(make("p", blocked));
  return item;
}
