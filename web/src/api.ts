/** The server's API, as far as the console uses it. */

import type { OrderFigures } from "viewer/order-api";
import { element } from "viewer/page";
import type { Zones } from "viewer/zones";

export interface Point {
  x: number;
  y: number;
}

export interface Task extends Point {
  id: string;
  state: string;
  robot: string | null;
  blocked: string | null;
}

export interface Robot extends Point {
  id: string;
  task: string | null;
  route: Point[] | null;
}

export interface Attention {
  robot: string;
  problem: string;
  holdsAll: boolean;
}

export interface FloorView {
  layout: string[];
  robots: string[];
  zones: Zones | null;
}

export interface Figures {
  step: number;
  paused: boolean;
  speed: number;
  robots: number;
  robotsBusy: number;
  tasksWaiting: number;
  tasksDone: number;
  tasksCancelled: number;
  totalDistance: number;
  taskTimeMean: number;
  tasksBlocked: number;
  picksPerHour: number | null;
  trouble: string | null;
  orders: OrderFigures | null;
}

/** Sends a request. A refusal becomes an error with the server's own words. */
export async function call<T>(method: string, path: string, body?: object): Promise<T> {
  const sent = body instanceof Blob || body === undefined ? body : JSON.stringify(body);
  const response = await fetch(`api/${path}`, { method, body: sent }).catch(() => {
    throw new Error("the server cannot be reached");
  });
  if (!response.ok) throw new Error(((await response.json()) as { detail: string }).detail);
  return (response.status === 204 ? undefined : await response.json()) as T;
}

export function taskPath(id: string): string {
  return `tasks/${encodeURIComponent(id)}`;
}

let toastTimer: number | undefined;

/** Does something that a person asked for, and tells them how it went. */
export async function attempt(action: () => Promise<string | undefined>): Promise<void> {
  const toast = element("toast", HTMLElement);
  const outcome = await action().then(
    (text) => ({ text, isError: false }),
    (error: Error) => ({ text: `Not done: ${error.message}`, isError: true }),
  );
  toast.textContent = outcome.text ?? "";
  toast.classList.toggle("error", outcome.isError);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => toast.replaceChildren(), outcome.isError ? 10000 : 3000);
}

/** Has a dialog's form run an action, and close unless it fails; then the dialog says why. */
export function onSubmit(dialog: HTMLDialogElement, action: () => Promise<string>): void {
  const problem = dialog.querySelector(".problem") as HTMLElement;
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => problem.replaceChildren());
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    action().then(
      (text) => {
        dialog.close();
        return attempt(async () => text);
      },
      (error: Error) => problem.replaceChildren(error.message),
    );
  });
}
