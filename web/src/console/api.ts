/** The server's API, as far as the console uses it. */

import type { Cell, GridCell, ShelfKeys } from "viewer/console/cells";
import type { OrderFigures } from "viewer/console/order-api";
import type { FloorData } from "viewer/floor/floor-data";
import type { RobotTypes } from "viewer/floor/robot-types";
import type { Point } from "viewer/shared/point";

interface Progress {
  id: string;
  state: string;
  robot: string | null;
  blocked: string | null;
}

export interface Transport extends Progress {
  from: string;
  to: string;
}

export type Task = (Progress & ShelfKeys) | Transport;

export interface Robot extends Point {
  id: string;
  task: string | null;
  goal: string | null;
  shelfName?: string;
  level: number;
  /** Cells, or on a site points in metres. */
  route: (GridCell | [x: number, y: number, level?: number])[];
}

export interface Attention {
  robot: string;
  problem: string;
  holdsAll: boolean;
}

export interface Alarm {
  kind: "disk" | "broker" | "fleet" | "station" | "attention" | "stopped" | "count";
  robot: string | null;
  station: Cell | null;
  cause: string;
  since: string;
  ageSeconds: number;
  holdsAll: boolean;
}

export interface Broker {
  address: string;
  connected: boolean;
  problem: string | null;
}

export type FloorView = FloorData & {
  robots: string[];
  types?: RobotTypes;
  /** On a site. */
  stepSeconds?: number;
};

export interface Figures {
  step: number;
  /** On a site. */
  seconds: number | null;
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
  broker: Broker | null;
  orders: OrderFigures | null;
}

export const UNREACHABLE = "the server cannot be reached";

const LONGEST_READ_MILLISECONDS = 60000;

/** The server has answered, and said no. */
export class Refusal extends Error {
  readonly status: number;

  constructor(cause: string, status: number) {
    super(cause);
    this.status = status;
  }
}

/** Behind a proxy the console may be under a prefix, with or without a slash at its end. */
export function apiUrl(path: string): string {
  return `${location.origin}${location.pathname.replace(/\/?$/, "/")}api/${path}`;
}

export async function call<T>(method: string, path: string, body?: object): Promise<T> {
  return (await send<T>(method, path, body)).answer;
}

/** Sends a request. A refusal becomes an error with the server's own words. */
export async function send<T>(method: string, path: string, body?: object): Promise<{ status: number; answer: T }> {
  const sent = body instanceof Blob || body === undefined ? body : JSON.stringify(body);
  const signal = method === "GET" ? AbortSignal.timeout(LONGEST_READ_MILLISECONDS) : undefined;
  const unreachable = (): never => {
    throw new Error(UNREACHABLE);
  };
  const response = await fetch(apiUrl(path), { method, body: sent, signal }).catch(unreachable);
  const { status } = response;
  if (response.ok)
    return { status, answer: (status === 204 ? undefined : await response.json().catch(unreachable)) as T };
  // An answer that is not the server's own comes from a proxy.
  const problem = (await response.json().catch(() => undefined)) as { detail?: string; cause?: string } | undefined;
  const cause = problem?.cause ?? problem?.detail;
  throw cause ? new Refusal(cause, status) : new Error(`${UNREACHABLE}: a proxy answers ${status}`);
}

export function taskPath(id: string): string {
  return `tasks/${encodeURIComponent(id)}`;
}

export function robotPath(id: string): string {
  return `robots/${encodeURIComponent(id)}`;
}
