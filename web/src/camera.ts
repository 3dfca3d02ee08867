import type { Floor } from "viewer/scene";

const LARGEST_CELL = 96;
const MARGIN = 10;

/** Which part of the floor a canvas shows; drag, wheel and pinch change it. Lengths are in canvas pixels. */
export class Camera {
  /** The side of a cell. */
  scale = 1;
  left = 0;
  top = 0;
  /** Whether one pointer moves the floor. Two always pinch. */
  isDraggable = true;

  readonly #canvas: HTMLCanvasElement;
  readonly #floor: Floor;
  readonly #moved: () => void;
  readonly #pointers = new Map<number, PointerEvent>();

  constructor(canvas: HTMLCanvasElement, floor: Floor, moved: () => void) {
    this.#canvas = canvas;
    this.#floor = floor;
    this.#moved = moved;
    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.zoom(
          Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)),
          event.offsetX * devicePixelRatio,
          event.offsetY * devicePixelRatio,
        );
      },
      { passive: false },
    );
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    });
    canvas.addEventListener("pointermove", (event) => this.#drag(event));
    canvas.addEventListener("lostpointercapture", (event) => this.#pointers.delete(event.pointerId));
  }

  fit(): void {
    this.scale = this.#fittingScale();
    this.#moveTo(
      (this.#canvas.width - this.scale * this.#floor.width) / 2,
      (this.#canvas.height - this.scale * this.#floor.height) / 2,
    );
  }

  pan(right: number, down: number): void {
    this.#moveTo(this.left - right * devicePixelRatio, this.top - down * devicePixelRatio);
  }

  zoom(factor: number, x = this.#canvas.width / 2, y = this.#canvas.height / 2): void {
    const scale = Math.min(LARGEST_CELL * devicePixelRatio, Math.max(this.#fittingScale(), this.scale * factor));
    const growth = scale / this.scale;
    this.scale = scale;
    this.#moveTo(x - (x - this.left) * growth, y - (y - this.top) * growth);
  }

  cellUnder(event: MouseEvent): number | undefined {
    const x = Math.floor((event.offsetX * devicePixelRatio - this.left) / this.scale);
    const y = Math.floor((event.offsetY * devicePixelRatio - this.top) / this.scale);
    return x >= 0 && y >= 0 && x < this.#floor.width && y < this.#floor.height ? y * this.#floor.width + x : undefined;
  }

  forEachVisibleCell(visit: (cell: number, x: number, y: number) => void): void {
    const { width, height } = this.#floor;
    const firstX = Math.max(0, Math.floor(-this.left / this.scale));
    const endX = Math.min(width, (this.#canvas.width - this.left) / this.scale);
    const endY = Math.min(height, (this.#canvas.height - this.top) / this.scale);
    for (let y = Math.max(0, Math.floor(-this.top / this.scale)); y < endY; y++) {
      for (let x = firstX; x < endX; x++) visit(y * width + x, x, y);
    }
  }

  /** Clears a canvas and has it draw in cells. */
  begin(context: CanvasRenderingContext2D): void {
    context.reset();
    context.setTransform(this.scale, 0, 0, this.scale, this.left, this.top);
    context.imageSmoothingEnabled = this.scale < 1;
  }

  #fittingScale(): number {
    const room = (length: number): number => Math.max(1, length - 2 * MARGIN * devicePixelRatio);
    const scale = Math.min(
      room(this.#canvas.width) / this.#floor.width,
      room(this.#canvas.height) / this.#floor.height,
    );
    return Math.min(LARGEST_CELL * devicePixelRatio, scale > 8 ? Math.floor(scale) : scale);
  }

  #drag(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    this.#pointers.set(event.pointerId, event);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    if (other) {
      const gap = (pointer: PointerEvent): number =>
        Math.max(1, Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY));
      this.zoom(gap(event) / gap(before));
    } else if (this.isDraggable || event.buttons > 1) {
      this.#moveTo(
        this.left + (event.clientX - before.clientX) * devicePixelRatio,
        this.top + (event.clientY - before.clientY) * devicePixelRatio,
      );
    }
  }

  // The canvas's centre stays over the floor, so that the floor cannot be lost.
  #moveTo(left: number, top: number): void {
    const within = (edge: number, centre: number, cells: number): number =>
      Math.round(Math.min(centre, Math.max(centre - cells * this.scale, edge)));
    this.left = within(left, this.#canvas.width / 2, this.#floor.width);
    this.top = within(top, this.#canvas.height / 2, this.#floor.height);
    this.#moved();
  }
}
