import type { Point } from "viewer/shared/point";

/** A rectangle round a point, in screen pixels. */
export interface Box extends Point {
  width: number;
  height: number;
}

/** In screen pixels. */
const SQUARE = 3;

/** Which parts of the screen are taken, so that a name is whole, and covers no mark and no other name. */
export class TakenSpace {
  readonly #columnsByRow = new Map<number, Set<number>>();
  readonly #view: Box;

  constructor(view: Box) {
    this.#view = view;
  }

  isFree(box: Box): boolean {
    const { x, y, width, height } = this.#view;
    if (2 * Math.abs(box.x - x) > width - box.width || 2 * Math.abs(box.y - y) > height - box.height) return false;
    const columns = squaresAround(box.x, box.width);
    return squaresAround(box.y, box.height).every((row) => {
      const taken = this.#columnsByRow.get(row);
      return !taken || !columns.some((column) => taken.has(column));
    });
  }

  take(box: Box): void {
    const columns = squaresAround(box.x, box.width);
    for (const row of squaresAround(box.y, box.height)) {
      const taken = this.#columnsByRow.get(row) ?? new Set();
      for (const column of columns) taken.add(column);
      this.#columnsByRow.set(row, taken);
    }
  }
}

/** Those whose middles are covered, so that boxes which only touch share none. */
function squaresAround(middle: number, length: number): number[] {
  const first = Math.round((middle - length / 2) / SQUARE);
  const end = Math.round((middle + length / 2) / SQUARE);
  return Array.from({ length: end - first }, (_, index) => first + index);
}
