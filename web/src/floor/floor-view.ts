import { Backdrop, DETAIL_SCALE, drawEmptySlot, drawShelfNames, drawTile } from "viewer/floor/backdrop";
import { Camera } from "viewer/floor/camera";
import { drawClosedCells } from "viewer/floor/conditions";
import { drawRides } from "viewer/floor/elevators";
import type { HeatMap } from "viewer/floor/heat";
import { RobotMarks } from "viewer/floor/robot-marks";
import { type Floor, IDLE, isLoaded, type Poses, type Scene, type Subject, stretchOf } from "viewer/floor/scene";
import { SiteDrawing } from "viewer/floor/site-drawing";
import { colour, density, isPrinting, keepFitted, pen } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

/** In screen pixels. */
const LOOSE_REACH = 12;
const SMALLEST_CELL_TO_TAP = 16;
/** On paper, as a share of the width. */
const ROOM_FOR_TITLES = 0.05;

/** Draws scenes on a canvas. */
export class FloorView {
  readonly camera: Camera;
  heat: HeatMap | undefined;
  /** A robot to ring, with a line to its shelf's slot. */
  selected: number | undefined;
  /** The points over which that robot will drive. */
  route: Point[] = [];
  /** Where a finger has tapped, in cells and their fractions. */
  tapped: Point | undefined;

  readonly #canvas: HTMLCanvasElement;
  readonly #floor: Floor;
  readonly #backdrop: Backdrop;
  readonly #marks: RobotMarks;
  #isBackdropStale = true;
  #drawn: { scene: Scene; robots: number; poses: Poses } | undefined;

  constructor(canvas: HTMLCanvasElement, { floor, types }: Subject, needsDrawing: () => void) {
    this.#canvas = canvas;
    this.#floor = floor;
    this.#backdrop = new Backdrop(floor);
    this.camera = new Camera(canvas, floor, () => {
      this.#isBackdropStale = true;
      needsDrawing();
    });
    this.#marks = new RobotMarks(this.camera, floor, types);
    const stretch = stretchOf(floor);
    const [width, height] = [floor.width * stretch.x, floor.height * stretch.y];
    canvas.style.setProperty("--shape", `${width} / ${height + (floor.levels ? ROOM_FOR_TITLES * width : 0)}`);
    keepFitted(canvas, () => {
      this.camera.refit();
      if (isPrinting() && this.#drawn) this.draw(this.#drawn.scene, this.#drawn.poses);
    });
  }

  draw(scene: Scene, poses: Poses): void {
    if (this.#isBackdropStale) this.#backdrop.paint(this.camera, this.#canvas);
    this.#isBackdropStale = false;
    this.#drawn = { scene, robots: scene.cells.length, poses };
    const context = pen(this.#canvas);
    const site = this.#floor.site && new SiteDrawing(this.#floor.site, this.camera, context);

    this.camera.begin(context);
    context.save();
    context.resetTransform();
    context.drawImage(this.#backdrop.image, 0, 0);
    context.restore();
    if (this.heat) context.drawImage(this.heat.image, 0, 0);
    else if (site) site.drawShelvesAndLoads(scene);
    else this.#drawShelfStates(context, scene);
    if (!site && !this.heat) drawShelfNames(context, this.#floor, scene, this.camera);
    if (site) site.drawClosedNodes(scene);
    else drawClosedCells(context, this.#floor, scene);
    context.globalAlpha = this.heat && this.showsCells ? 0.35 : 1;
    drawRides(context, this.#floor, scene, poses, 1 / this.camera.cellPixels);
    this.#marks.draw(context, scene, poses);
    context.globalAlpha = 1;
    if (this.tapped) this.#drawTap(context, this.tapped);
    const robot = this.selected;
    if (robot === undefined) return;
    const at = { x: poses.x(robot), y: poses.y(robot) };
    this.#drawRing(context, scene, at);
    if (scene.states[robot] === IDLE || scene.shelves[robot] < 0) return;
    if (site) site.drawGoal(at, scene.shelves[robot], this.route);
    else this.#drawWayToSlot(context, scene.shelves[robot], at);
  }

  /** The nearest of the robots whose marks, as last drawn, are under a pointer. */
  robotUnder(event: MouseEvent): number | undefined {
    if (!this.#drawn) return undefined;
    const { robots, poses } = this.#drawn;
    const { x, y } = this.camera.pointUnder(event);
    let nearest: number | undefined;
    let reach = this.#marks.sizeOf(robots) / 2;
    // Where a click cannot mean a cell, it need not be exact.
    if (!this.showsCells) reach = Math.max(reach, LOOSE_REACH / this.camera.cellPixels);
    for (let robot = 0; robot < robots; robot++) {
      const distance = Math.max(Math.abs(poses.x(robot) + 0.5 - x), Math.abs(poses.y(robot) + 0.5 - y));
      if (distance >= reach) continue;
      nearest = robot;
      reach = distance;
    }
    return nearest;
  }

  /** Whether cells are large enough to aim at. */
  get showsCells(): boolean {
    return this.camera.cellPixels >= (matchMedia("(pointer: coarse)").matches ? SMALLEST_CELL_TO_TAP : DETAIL_SCALE);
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
      this.camera.forEachVisibleCell((cell, x, y) => {
        if (wanted[cell] <= 0) return;
        context.fillStyle = colour("SO".includes(tiles[cell]) || !stands ? "wanted" : "load");
        context.fillRect(x + 0.38, y + 0.38, 0.24, 0.24);
      });
    }
    context.fillStyle = colour("floor");
    for (let robot = 0; robot < states.length && !stands; robot++) {
      const [x, y] = [shelves[robot] % width, Math.floor(shelves[robot] / width)];
      if (!isLoaded(states[robot]) || !this.camera.shows(x, y)) continue;
      context.fillRect(x, y, 1, 1);
      if (this.#isDetailed) drawEmptySlot(context, x, y);
    }
  }

  #drawTap(context: CanvasRenderingContext2D, { x, y }: Point): void {
    const corner = this.#floor.site ? { x: x - 0.5, y: y - 0.5 } : { x: Math.floor(x), y: Math.floor(y) };
    context.strokeStyle = colour("text");
    context.lineWidth = 2 / this.camera.cellPixels;
    context.strokeRect(corner.x, corner.y, 1, 1);
  }

  #drawRing(context: CanvasRenderingContext2D, scene: Scene, { x, y }: Point): void {
    const pixel = density() / this.camera.scale;
    context.strokeStyle = colour("text");
    context.lineWidth = 2 * pixel;
    context.beginPath();
    const radius = 0.6 * this.#marks.sizeOf(scene.cells.length, this.selected) + 3 * pixel;
    const stretch = stretchOf(this.#floor);
    context.ellipse(x + 0.5, y + 0.5, radius / stretch.x, radius / stretch.y, 0, 0, 2 * Math.PI);
    context.stroke();
  }

  #drawWayToSlot(context: CanvasRenderingContext2D, slot: number, { x, y }: Point): void {
    const pixel = density() / this.camera.scale;
    const { width } = this.#floor;
    const goal = { x: slot % width, y: Math.floor(slot / width) };
    context.strokeRect(goal.x, goal.y, 1, 1);
    const way = this.route.length > 0 ? this.route : [goal];
    const lines = way.map((point) => `L${point.x + 0.5} ${point.y + 0.5}`);
    context.setLineDash(this.route.length > 0 ? [] : [4 * pixel, 4 * pixel]);
    context.stroke(new Path2D(`M${x + 0.5} ${y + 0.5}${lines.join("")}`));
  }
}
