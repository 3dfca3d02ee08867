/** The levels of a floor lie side by side, from the lowest on the left. */
export interface Levels {
  numbers: number[];
  /** The cells from the left edge of one to that of the next. */
  stride: number;
}

/** Where a column of the whole picture is: its column within its level, and that level unless there is only one. */
export function splitLevel(levels: Levels | undefined, column: number): [column: number, level: number | undefined] {
  if (!levels) return [column, undefined];
  const index = Math.max(0, Math.floor((column + 0.5) / levels.stride));
  return [column - index * levels.stride, levels.numbers[index]];
}

export function onLevel(level: number | undefined): string {
  return level === undefined ? "" : ` on level ${level}`;
}
