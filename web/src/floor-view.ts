import { Backdrop, DETAIL_SCALE, drawEmptySlot, drawTile } from "viewer/backdrop";
import { Camera } from "viewer/camera";
import { drawClosedCells, drawCondition } from "viewer/conditions";
import type { HeatMap } from "viewer/heat";
import { colour, keepFitted, pen } from "viewer/page";
import { type Floor, IDLE, isLoaded, type Poses, type Scene, STATES } from "viewer/scene";

/** The corners of the arrowhead on a robot that turns, each an angle from its heading and a radius. */
const NOSE = [
  [0, 0.27],
  [2.2, 0.2],
  [-2.2, 0.2],
];

/** Draws scenes on a canvas. Unloaded robots are round and loaded ones square, so colour is not the only cue. */
export class FloorView {
  readonly camera: Camera;
  heat: HeatMap | undefined;
  /** A robot to ring, with a line to its shelf's slot. */
  selected: number | undefined;
  /** The cells over which that robot will drive. */
  route: number[] = [];

  readonly #canvas: HTMLCanvasElement;
  readonly #floor: Floor;
  readonly #backdrop: Backdrop;
  #isBackdropStale = true;

  constructor(canvas: HTMLCanvasElement, floor: Floor, needsDrawing: () => void) {
    this.#canvas = canvas;
    this.#floor = floor;
    this.#backdrop = new Backdrop(floor);
    this.camera = new Camera(canvas, floor, () => {
      this.#isBackdropStale = true;
      needsDrawing();
    });
    keepFitted(canvas, () => this.camera.fit());
  }

  draw(scene: Scene, poses: Poses): void {
    if (this.#isBackdropStale) this.#backdrop.paint(this.camera, this.#canvas);
    this.#isBackdropStale = false;
    const context = pen(this.#canvas);
    const { x: xOf, y: yOf } = poses;

    this.camera.begin(context);
    context.save();
    context.resetTransform();
    context.drawImage(this.#backdrop.image, 0, 0);
    context.restore();
    if (this.heat) context.drawImage(this.heat.image, 0, 0);
    else this.#drawShelfStates(context, scene);
    drawClosedCells(context, this.#floor, scene);
    context.globalAlpha = this.heat ? 0.35 : 1;
    this.#drawRobots(context, scene, poses);
    if (this.#isDetailed) this.#drawHeadings(context, scene.cells.length, poses);
    for (let robot = 0; robot < scene.cells.length; robot++) {
      const isShown = scene.down[robot] || (scene.battery && this.#isDetailed);
      if (isShown && this.#isInView(xOf(robot), yOf(robot)))
        drawCondition(context, scene, robot, xOf(robot), yOf(robot));
    }
    context.globalAlpha = 1;
    if (this.selected !== undefined)
      this.#drawSelection(context, scene, this.selected, xOf(this.selected), yOf(this.selected));
  }

  get #isDetailed(): boolean {
    return this.camera.scale >= DETAIL_SCALE;
  }

  #drawShelfStates(context: CanvasRenderingContext2D, { states, shelves, wanted, stands }: Scene): void {
    const { width, tiles } = this.#floor;
    if (stands) {
      this.camera.forEachVisibleCell((cell, x, y) => {
        if (stands[cell] === (tiles[cell] === "S" ? 1 : 0)) return;
        context.fillStyle = colour("floor");
        context.fillRect(x, y, 1, 1);
        drawTile(context, stands[cell] ? "S" : "O", x, y);
      });
    }
    if (this.#isDetailed) {
      context.fillStyle = colour("wanted");
      this.camera.forEachVisibleCell((cell, x, y) => {
        if (wanted[cell] > 0) context.fillRect(x + 0.38, y + 0.38, 0.24, 0.24);
      });
    }
    context.fillStyle = colour("floor");
    for (let robot = 0; robot < states.length && !stands; robot++) {
      const [x, y] = [shelves[robot] % width, Math.floor(shelves[robot] / width)];
      if (!isLoaded(states[robot]) || !this.#isInView(x, y)) continue;
      context.fillRect(x, y, 1, 1);
      if (this.#isDetailed) drawEmptySlot(context, x, y);
    }
  }

  #drawRobots(context: CanvasRenderingContext2D, { states }: Scene, { x: xOf, y: yOf }: Poses): void {
    STATES.forEach((name, state) => {
      context.fillStyle = colour(name);
      for (let robot = 0; robot < states.length; robot++) {
        if (states[robot] !== state) continue;
        const [x, y] = [xOf(robot), yOf(robot)];
        if (!this.#isInView(x, y)) continue;
        if (this.#isDetailed) {
          context.beginPath();
          if (isLoaded(state)) context.roundRect(x + 0.08, y + 0.08, 0.84, 0.84, 0.2);
          else context.arc(x + 0.5, y + 0.5, 0.34, 0, 2 * Math.PI);
          context.fill();
        } else {
          context.fillRect(x, y, 1, 1);
        }
      }
    });
  }

  #drawHeadings(context: CanvasRenderingContext2D, robots: number, poses: Poses): void {
    if (!poses.angle) return;
    context.fillStyle = colour("floor");
    for (let robot = 0; robot < robots; robot++) {
      const [x, y] = [poses.x(robot), poses.y(robot)];
      if (!this.#isInView(x, y)) continue;
      const angle = poses.angle(robot);
      context.beginPath();
      for (const [corner, radius] of NOSE)
        context.lineTo(x + 0.5 + radius * Math.cos(angle + corner), y + 0.5 + radius * Math.sin(angle + corner));
      context.fill();
    }
  }

  #drawSelection(context: CanvasRenderingContext2D, scene: Scene, robot: number, x: number, y: number): void {
    const pixel = devicePixelRatio / this.camera.scale;
    context.strokeStyle = colour("text");
    context.lineWidth = 2 * pixel;
    context.beginPath();
    context.arc(x + 0.5, y + 0.5, 0.6 + 3 * pixel, 0, 2 * Math.PI);
    context.stroke();
    if (scene.states[robot] === IDLE || scene.shelves[robot] < 0) return;
    const [slotX, slotY] = [
      scene.shelves[robot] % this.#floor.width,
      Math.floor(scene.shelves[robot] / this.#floor.width),
    ];
    context.strokeRect(slotX, slotY, 1, 1);
    const { width } = this.#floor;
    const way = this.route.length > 0 ? this.route : [scene.shelves[robot]];
    const lines = way.map((cell) => `L${(cell % width) + 0.5} ${Math.floor(cell / width) + 0.5}`);
    context.setLineDash(this.route.length > 0 ? [] : [4 * pixel, 4 * pixel]);
    context.stroke(new Path2D(`M${x + 0.5} ${y + 0.5}${lines.join("")}`));
  }

  #isInView(x: number, y: number): boolean {
    const { scale, left, top } = this.camera;
    return (
      left + (x + 1) * scale > 0 &&
      top + (y + 1) * scale > 0 &&
      left + x * scale < this.#canvas.width &&
      top + y * scale < this.#canvas.height
    );
  }
}
