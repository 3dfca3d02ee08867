import { type Box, TakenSpace } from "viewer/floor/taken-space";
import { colour } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

const NAME_HEIGHT = 12;
const NAME_GAP = 3;
const LONGEST_NAME = 32;

/** Writes names beside the marks of a floor, so that none covers another. All lengths are in screen pixels. */
export class Labels {
  readonly #context: CanvasRenderingContext2D;
  readonly #taken: TakenSpace;

  constructor(context: CanvasRenderingContext2D, view: Box) {
    this.#context = context;
    this.#taken = new TakenSpace(view);
    context.font = `${NAME_HEIGHT - 1}px system-ui, sans-serif`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.strokeStyle = colour("floor");
    context.lineJoin = "round";
    context.lineWidth = 3;
  }

  keepClear(at: Point, markSize: number): void {
    this.#taken.take({ ...at, width: markSize, height: markSize });
  }

  /** Tries each size of mark in turn. A name that has no room is left out. */
  draw(fullName: string, at: Point, markSizes: number[], ink: string): void {
    const context = this.#context;
    const name = fullName.length > LONGEST_NAME ? `${fullName.slice(0, LONGEST_NAME)}…` : fullName;
    const width = context.measureText(name).width + NAME_GAP;
    const box = markSizes.flatMap((size) => boxesBeside(at, size, width)).find((beside) => this.#taken.isFree(beside));
    if (!box) return;
    this.#taken.take(box);
    context.fillStyle = colour(ink);
    context.strokeText(name, box.x, box.y);
    context.fillText(name, box.x, box.y);
  }
}

/** Room for a name above, below, right and left of a mark. */
function boxesBeside({ x, y }: Point, markSize: number, width: number): Box[] {
  const upright = (markSize + NAME_HEIGHT) / 2 + NAME_GAP;
  const sideways = (markSize + width) / 2 + NAME_GAP;
  return [
    { x, y: y - upright },
    { x, y: y + upright },
    { x: x + sideways, y },
    { x: x - sideways, y },
  ].map((middle) => ({ ...middle, width, height: NAME_HEIGHT }));
}
