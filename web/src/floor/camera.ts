import { type Floor, stretchOf } from "viewer/floor/scene";
import type { Box } from "viewer/floor/taken-space";
import { density } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

const LARGEST_CELL = 96;
const MARGIN = 10;
/** In screen pixels: how far a pointer may slip in a click, with a mouse and with a finger. */
const CLICK_SLIP = 4;
const TAP_SLIP = 10;

/** Which part of the floor a canvas shows; drag, wheel and pinch change it. Lengths are in canvas pixels. */
export class Camera {
  /** The shorter side of a cell. */
  scale = 1;
  left = 0;
  top = 0;
  /** Whether one pointer moves the floor. Two always pinch. */
  isDraggable = true;
  /** What the pointers have done since the first of them came down. */
  gesture: "click" | "drag" | "pinch" = "click";
  /** Called when a person moves the view away from where it was. */
  movedAway: (() => void) | undefined;

  readonly #canvas: HTMLCanvasElement;
  readonly #floor: Floor;
  readonly #moved: () => void;
  readonly #pointers = new Map<number, PointerEvent>();
  #pressedAt = { x: 0, y: 0 };
  #isFitted = true;
  #density = density();
  /** The cell in the middle of the canvas, which stays there when the canvas changes its size. */
  #centre = { x: 0, y: 0 };

  constructor(canvas: HTMLCanvasElement, floor: Floor, moved: () => void) {
    this.#canvas = canvas;
    this.#floor = floor;
    this.#moved = moved;
    canvas.addEventListener(
      "wheel",
      (event) => {
        // With nothing left to zoom out of, the wheel scrolls the page.
        if (event.deltaY > 0 && !event.ctrlKey && this.scale <= this.#fittingScale()) return;
        event.preventDefault();
        this.zoom(
          Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)),
          event.offsetX * density(),
          event.offsetY * density(),
        );
      },
      { passive: false },
    );
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
      this.#pressedAt = { x: event.clientX, y: event.clientY };
      this.gesture = this.#pointers.size > 1 ? "pinch" : "click";
    });
    canvas.addEventListener("pointermove", (event) => this.#drag(event));
    canvas.addEventListener("lostpointercapture", (event) => this.#pointers.delete(event.pointerId));
  }

  get cellWidth(): number {
    return this.scale * stretchOf(this.#floor).x;
  }

  get cellHeight(): number {
    return this.scale * stretchOf(this.#floor).y;
  }

  /** The shorter side of a cell in screen pixels. */
  get cellPixels(): number {
    return this.scale / density();
  }

  /** What the canvas shows, in screen pixels from the floor's corner. */
  get view(): Box {
    const [width, height] = [this.#canvas.width / density(), this.#canvas.height / density()];
    return { x: width / 2 - this.left / density(), y: height / 2 - this.top / density(), width, height };
  }

  /** Whether the floor is no taller than the canvas, so that dragging up or down would show no more of it. */
  get showsAllRows(): boolean {
    return this.cellHeight * this.#floor.height <= this.#canvas.height;
  }

  fit(): void {
    this.scale = this.#fittingScale();
    this.#moveTo(
      (this.#canvas.width - this.cellWidth * this.#floor.width) / 2,
      (this.#canvas.height - this.cellHeight * this.#floor.height) / 2,
    );
    this.#isFitted = true;
  }

  /** Keeps the view after the canvas has changed its size or its density. */
  refit(): void {
    const { x, y } = this.#centre;
    this.scale *= density() / this.#density;
    this.#density = density();
    if (this.#isFitted) this.fit();
    else this.#moveTo(this.#canvas.width / 2 - x * this.cellWidth, this.#canvas.height / 2 - y * this.cellHeight);
  }

  pan(right: number, down: number): void {
    this.movedAway?.();
    this.#moveTo(this.left - right * density(), this.top - down * density());
  }

  /** Brings a cell as near to the middle as it can without showing more beyond the floor's edge than it must. */
  centreOn(x: number, y: number): void {
    const margin = MARGIN * density();
    const edgeFor = (cell: number, cells: number, side: number, room: number): number => {
      const spare = room - cells * side;
      if (spare >= 0) return Math.round(spare / 2);
      return Math.round(Math.min(margin, Math.max(spare - margin, room / 2 - (cell + 0.5) * side)));
    };
    const left = edgeFor(x, this.#floor.width, this.cellWidth, this.#canvas.width);
    const top = edgeFor(y, this.#floor.height, this.cellHeight, this.#canvas.height);
    if (left !== this.left || top !== this.top) this.#moveTo(left, top);
  }

  zoom(factor: number, x = this.#canvas.width / 2, y = this.#canvas.height / 2): void {
    const scale = Math.min(LARGEST_CELL * density(), Math.max(this.#fittingScale(), this.scale * factor));
    const growth = scale / this.scale;
    this.scale = scale;
    this.#moveTo(x - (x - this.left) * growth, y - (y - this.top) * growth);
  }

  /** Where an event is, in cells and their fractions. */
  pointUnder({ offsetX, offsetY }: MouseEvent): { x: number; y: number } {
    return {
      x: (offsetX * density() - this.left) / this.cellWidth,
      y: (offsetY * density() - this.top) / this.cellHeight,
    };
  }

  cellUnder(event: MouseEvent): number | undefined {
    return this.cellAt(this.pointUnder(event));
  }

  cellAt({ x, y }: Point): number | undefined {
    const { width, height } = this.#floor;
    return x >= 0 && y >= 0 && x < width && y < height ? Math.floor(y) * width + Math.floor(x) : undefined;
  }

  /** Whether a cell is in view, or within so many cells of it. */
  shows(x: number, y: number, margin = 0): boolean {
    return (
      this.left + (x + 1 + margin) * this.cellWidth > 0 &&
      this.top + (y + 1 + margin) * this.cellHeight > 0 &&
      this.left + (x - margin) * this.cellWidth < this.#canvas.width &&
      this.top + (y - margin) * this.cellHeight < this.#canvas.height
    );
  }

  forEachVisibleCell(visit: (cell: number, x: number, y: number) => void): void {
    const { width, height } = this.#floor;
    const firstX = Math.max(0, Math.floor(-this.left / this.cellWidth));
    const endX = Math.min(width, (this.#canvas.width - this.left) / this.cellWidth);
    const endY = Math.min(height, (this.#canvas.height - this.top) / this.cellHeight);
    for (let y = Math.max(0, Math.floor(-this.top / this.cellHeight)); y < endY; y++) {
      for (let x = firstX; x < endX; x++) visit(y * width + x, x, y);
    }
  }

  /** Clears a canvas and has it draw in cells. */
  begin(context: CanvasRenderingContext2D): void {
    context.reset();
    context.setTransform(this.cellWidth, 0, 0, this.cellHeight, this.left, this.top);
    context.imageSmoothingEnabled = this.scale < 1;
  }

  /** Has a canvas draw in screen pixels from the floor's corner, for a while. */
  drawInPixels(context: CanvasRenderingContext2D, draw: () => void): void {
    context.save();
    context.setTransform(density(), 0, 0, density(), this.left, this.top);
    draw();
    context.restore();
  }

  #fittingScale(): number {
    const room = (length: number): number => Math.max(1, length - 2 * MARGIN * density());
    const stretch = stretchOf(this.#floor);
    const scale = Math.min(
      room(this.#canvas.width) / (stretch.x * this.#floor.width),
      room(this.#canvas.height) / (stretch.y * this.#floor.height),
    );
    // Whole pixels keep the edges of a grid's cells sharp.
    return Math.min(LARGEST_CELL * density(), scale > 8 && !this.#floor.site ? Math.floor(scale) : scale);
  }

  #drag(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const slip = Math.hypot(event.clientX - this.#pressedAt.x, event.clientY - this.#pressedAt.y);
    if (this.gesture === "click" && slip <= (event.pointerType === "touch" ? TAP_SLIP : CLICK_SLIP)) return;
    if (this.gesture === "click") this.gesture = "drag";
    this.#pointers.set(event.pointerId, event);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    if (other) this.#pinch(before, event, other);
    else if (this.gesture === "drag" && (this.isDraggable || event.buttons > 1))
      this.pan(before.clientX - event.clientX, before.clientY - event.clientY);
  }

  /** What is between the two fingers stays between them. */
  #pinch(before: PointerEvent, now: PointerEvent, other: PointerEvent): void {
    const gap = ({ clientX, clientY }: PointerEvent): number =>
      Math.max(1, Math.hypot(clientX - other.clientX, clientY - other.clientY));
    const box = this.#canvas.getBoundingClientRect();
    this.zoom(
      gap(now) / gap(before),
      ((before.clientX + other.clientX) / 2 - box.left) * density(),
      ((before.clientY + other.clientY) / 2 - box.top) * density(),
    );
    this.#moveTo(
      this.left + ((now.clientX - before.clientX) / 2) * density(),
      this.top + ((now.clientY - before.clientY) / 2) * density(),
    );
  }

  // The canvas's centre stays over the floor, so that the floor cannot be lost.
  #moveTo(left: number, top: number): void {
    const within = (edge: number, centre: number, length: number): number =>
      Math.round(Math.min(centre, Math.max(centre - length, edge)));
    this.left = within(left, this.#canvas.width / 2, this.cellWidth * this.#floor.width);
    this.top = within(top, this.#canvas.height / 2, this.cellHeight * this.#floor.height);
    this.#centre = {
      x: (this.#canvas.width / 2 - this.left) / this.cellWidth,
      y: (this.#canvas.height / 2 - this.top) / this.cellHeight,
    };
    this.#isFitted = false;
    this.#moved();
  }
}
