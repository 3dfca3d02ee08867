/** What the floor view draws. A replay is one source of scenes; it knows of no other. */

export const STATES = ["idle", "fetching", "delivering", "picking", "returning"] as const;
export const IDLE = 0;
export const FETCHING = 1;
export const DELIVERING = 2;
export const PICKING = 3;
export const RETURNING = 4;

/** The fixed floor. A cell is the number `y * width + x`. */
export interface Floor {
  width: number;
  height: number;
  tiles: string;
}

/** The fleet at one step. The first three arrays have an entry a robot. */
export interface Scene {
  cells: Int32Array;
  states: Uint8Array;
  /** The slot of the shelf that a robot is fetching or carrying. */
  shelves: Int32Array;
  /** For each cell, the tasks that wait for its shelf. */
  wanted: Int32Array;
}

export function isLoaded(state: number): boolean {
  return state >= DELIVERING;
}

export function countStates(states: Uint8Array): number[] {
  const counts = STATES.map(() => 0);
  for (const state of states) counts[state]++;
  return counts;
}
