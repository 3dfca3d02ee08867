import { Backdrop } from "viewer/floor/backdrop";
import { Camera } from "viewer/floor/camera";
import { type Floor, floorOf } from "viewer/floor/scene";
import { colour, keepFitted, pen } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

const ARROW_KEYS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** A floor that is painted on a canvas: by dragging, or with the arrow keys and the space bar. */
export class Sketch {
  brush = "S";

  readonly #canvas: HTMLCanvasElement;
  readonly #changed: () => void;
  readonly #floor: Floor = floorOf(["."]);
  readonly #backdrop = new Backdrop(this.#floor);
  readonly #camera: Camera;
  #faults: Point[] = [];
  #cursor: Point = { x: 0, y: 0 };

  constructor(canvas: HTMLCanvasElement, changed: () => void) {
    this.#canvas = canvas;
    this.#changed = changed;
    this.#camera = new Camera(canvas, this.#floor, () => this.#draw());
    this.#camera.isDraggable = false;
    keepFitted(canvas, () => this.#camera.fit());
    for (const type of ["pointerdown", "pointermove", "pointerup"] as const)
      canvas.addEventListener(type, (event) => this.#drag(event));
    canvas.addEventListener("keydown", (event) => this.#press(event));
    for (const type of ["focus", "blur"]) canvas.addEventListener(type, () => this.#draw());
  }

  get rows(): string[] {
    const { width, height, tiles } = this.#floor;
    return Array.from({ length: height }, (_, y) => tiles.slice(y * width, (y + 1) * width));
  }

  set rows(rows: string[]) {
    Object.assign(this.#floor, floorOf(rows));
    [this.#cursor, this.#faults] = [{ x: 0, y: 0 }, []];
    this.#camera.fit();
    this.#changed();
  }

  mark(faults: Point[]): void {
    this.#faults = faults;
    this.#draw();
  }

  // A fast drag skips cells, so the line from the last one is filled in.
  #drag(event: PointerEvent): void {
    const cell = this.#camera.cellUnder(event);
    if (cell === undefined) return;
    const to = { x: cell % this.#floor.width, y: Math.floor(cell / this.#floor.width) };
    const from = event.type === "pointerdown" ? to : this.#cursor;
    this.#cursor = from;
    if (!this.#paints(event)) return;
    this.#paint();
    const length = Math.max(1, Math.abs(to.x - from.x), Math.abs(to.y - from.y));
    for (let along = 1; along <= length; along++) {
      const between = (first: number, last: number): number => Math.round(first + ((last - first) * along) / length);
      this.#cursor = { x: between(from.x, to.x), y: between(from.y, to.y) };
      this.#paint();
    }
    this.#draw();
  }

  // A finger that has just come down may be the first of a pinch, so its tap paints only as it is lifted.
  #paints({ type, pointerType, buttons }: PointerEvent): boolean {
    const { gesture } = this.#camera;
    if (pointerType !== "touch") return buttons === 1;
    return gesture === "drag" || (gesture === "click" && type === "pointerup");
  }

  #press(event: KeyboardEvent): void {
    const move = ARROW_KEYS[event.key];
    if (!move && event.key !== " ") return;
    event.preventDefault();
    const within = (value: number, end: number): number => Math.min(end - 1, Math.max(0, value));
    const { x, y } = this.#cursor;
    if (move) this.#cursor = { x: within(x + move.x, this.#floor.width), y: within(y + move.y, this.#floor.height) };
    if (!move || event.shiftKey) this.#paint();
    this.#draw();
  }

  #paint(): void {
    const { width, tiles } = this.#floor;
    const cell = this.#cursor.y * width + this.#cursor.x;
    if (tiles[cell] === this.brush) return;
    this.#floor.tiles = tiles.slice(0, cell) + this.brush + tiles.slice(cell + 1);
    this.#changed();
  }

  #draw(): void {
    const context = pen(this.#canvas);
    const { width, height } = this.#floor;
    this.#backdrop.paint(this.#camera, this.#canvas);
    this.#camera.begin(context);
    context.save();
    context.resetTransform();
    context.drawImage(this.#backdrop.image, 0, 0);
    context.restore();
    context.lineWidth = 1 / this.#camera.scale;
    context.strokeStyle = colour("line");
    for (let x = 0; x < width; x++) context.strokeRect(x, 0, 1, height);
    for (let y = 0; y < height; y++) context.strokeRect(0, y, width, 1);
    context.lineWidth = 0.14;
    context.strokeStyle = colour("fault");
    for (const { x, y } of this.#faults) context.stroke(new Path2D(`M${x + 0.2} ${y + 0.2}l.6 .6m0 -.6l-.6 .6`));
    context.strokeStyle = colour("accent");
    if (this.#canvas.matches(":focus")) context.strokeRect(this.#cursor.x, this.#cursor.y, 1, 1);
  }
}
