import type { Floor, Poses, Scene } from "viewer/floor/scene";

/** The poses of robots that move in steps, some share of the way between two sets of cells. */
export function posesBetween(
  { width }: Floor,
  { headings }: Scene,
  cells: Int32Array,
  next: Int32Array,
  share: number,
): Poses {
  const blend = (from: number, to: number): number => from + (to - from) * share;
  return {
    x: (robot) => blend(cells[robot] % width, next[robot] % width),
    y: (robot) => blend(Math.floor(cells[robot] / width), Math.floor(next[robot] / width)),
    angle:
      headings &&
      ((robot) => {
        const quarters = ((headings.to[robot] - headings.from[robot] + 5) & 3) - 1;
        return ((headings.from[robot] + quarters * share) * Math.PI) / 2;
      }),
  };
}
