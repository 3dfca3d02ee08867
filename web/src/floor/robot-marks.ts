/**
 * Draws the robots. So that colour is not the only cue, unloaded ones are round and loaded ones square. On a site each
 * is the disc that it really fills, and its load is a square on that.
 */

import { DETAIL_SCALE } from "viewer/floor/backdrop";
import type { Camera } from "viewer/floor/camera";
import { chargeShareOf, drawBattery } from "viewer/floor/conditions";
import { bodyOf, drawTypeRim, FULL_DISC, isMixed, type RobotTypes } from "viewer/floor/robot-types";
import {
  type Floor,
  isLoaded,
  LOOKS,
  lookOf,
  PLUGGED_IN,
  type Poses,
  pointOfPlace,
  type Scene,
} from "viewer/floor/scene";
import { colour, density } from "viewer/shared/page";

/** In screen pixels: the size below which a robot is not drawn, with room to spare and in a crowd. */
const MARK_SIZE = 13;
const CROWDED_MARK_SIZE = 2;
/** In screen pixels. With no shelves round it, a robot on a site can be seen at its true size for longer. */
const SITE_MARK_SIZE = 8;
/** In screen pixels. A smaller robot on a site gets a dark rim, to stand out among the arrows and marks. */
const SMALLEST_WITHOUT_RIM = 16;
/** In screen pixels. A stopped robot keeps this size in any crowd. */
const STOPPED_MARK_SIZE = 18;
/** In screen pixels. Below this a shape cannot be made out, and squares are much quicker to draw. */
const SMALLEST_SHAPE = 6;
/** The share of the floor that enlarged robots may cover. */
const MOST_COVER = 0.15;

const DISC = bodyOf(0.34, 0.42);
const SQUARE = bodyOf(0.42, 0.47, 0.2);
const NOSE = new Path2D("M.27 0L-.12 .16L-.12 -.16Z");
const RIM_NOSE = new Path2D("M.46 0L.16 .2L.16 -.2Z");
const LOAD = new Path2D("M-.33 -.21h.42v.42h-.42z");
const BOLT = new Path2D("M.07 -.27L-.16 .05H-.02L-.07 .27L.16 -.05H.02Z");
const UP = new Path2D("M0 -.28L.22 0H.08V.24H-.08V0H-.22Z");
const TURN = new Path2D("M.19 0A.19 .19 0 1 1 0 -.19m-.07 -.1L.05 -.19L-.07 -.09");
const CROSS = new Path2D("M-.15 -.15l.3 .3m0 -.3l-.3 .3");

export class RobotMarks {
  readonly #camera: Camera;
  readonly #floor: Floor;
  readonly #types: RobotTypes | undefined;

  constructor(camera: Camera, floor: Floor, types: RobotTypes | undefined) {
    this.#types = types;
    this.#camera = camera;
    this.#floor = floor;
  }

  /**
   * The cells across that one of so many robots is drawn, or else the largest: its true size, unless that would be too
   * small to see.
   */
  sizeOf(robots: number, robot?: number): number {
    const pixel = 1 / this.#camera.cellPixels;
    const roomForEach = Math.sqrt((MOST_COVER * this.#floor.tiles.length) / robots);
    const { site } = this.#floor;
    const visibleSize = Math.min((site ? SITE_MARK_SIZE : MARK_SIZE) * pixel, roomForEach);
    const radius = robot === undefined ? undefined : this.#types?.radii[this.#types.ofRobot[robot]];
    const trueSize = site && radius ? (2 * radius) / site.cellSize : (site?.robotDiameter ?? 1);
    return Math.max(trueSize, CROWDED_MARK_SIZE * pixel, visibleSize);
  }

  draw(context: CanvasRenderingContext2D, scene: Scene, poses: Poses): void {
    const size = this.sizeOf(scene.cells.length);
    const stoppedSize = Math.max(size, STOPPED_MARK_SIZE / this.#camera.cellPixels);
    context.save();
    this.#robotsInView(scene, poses, stoppedSize).forEach((robots, look) => {
      const name = LOOKS[look];
      if (name !== "stopped" && size * this.#camera.cellPixels < SMALLEST_SHAPE) {
        this.#drawDots(context, robots, poses, size, name);
        return;
      }
      for (const robot of robots)
        this.#drawShape(
          context,
          scene,
          poses,
          robot,
          name === "stopped" ? stoppedSize : this.sizeOf(scene.cells.length, robot),
        );
    });
    context.restore();
  }

  /** By their look, so that the stopped ones come last and on top. */
  #robotsInView(scene: Scene, poses: Poses, margin: number): number[][] {
    const byLook = LOOKS.map((): number[] => []);
    for (let robot = 0; robot < scene.cells.length; robot++)
      if (this.#camera.shows(poses.x(robot), poses.y(robot), margin)) byLook[lookOf(scene, robot)].push(robot);
    return byLook;
  }

  #drawDots(context: CanvasRenderingContext2D, robots: number[], poses: Poses, size: number, look: string): void {
    const inset = (1 - size) / 2;
    context.fillStyle = colour(look);
    for (const robot of robots) context.fillRect(poses.x(robot) + inset, poses.y(robot) + inset, size, size);
  }

  #drawShape(context: CanvasRenderingContext2D, scene: Scene, poses: Poses, robot: number, size: number): void {
    const { scale, cellWidth, cellHeight, left, top } = this.#camera;
    const { site } = this.#floor;
    const gridBody = isLoaded(scene.states[robot]) ? SQUARE : DISC;
    const body = site ? FULL_DISC : gridBody;
    const centreX = left + (poses.x(robot) + 0.5) * cellWidth;
    const centreY = top + (poses.y(robot) + 0.5) * cellHeight;
    context.setTransform(size * scale, 0, 0, size * scale, centreX, centreY);
    if (!site && size > 1 && scale < DETAIL_SCALE * density()) drawOutline(context, body.path, !isMixed(this.#types));
    context.fillStyle = colour(LOOKS[lookOf(scene, robot)]);
    context.fill(body.path);
    const pixels = size * this.#camera.cellPixels;
    if (isMixed(this.#types)) drawTypeRim(context, body, this.#types.ofRobot[robot]);
    else if (site && pixels < SMALLEST_WITHOUT_RIM) drawRim(context, 1 / pixels);
    const charge = chargeShareOf(scene, robot);
    if (charge !== undefined && scale >= DETAIL_SCALE) drawBattery(context, charge);
    drawSymbol(context, scene, poses, robot, this.#floor);
  }
}

/** A dark ring within a light one stands out against walls and floor alike. In a mixed fleet it would hide the type. */
function drawOutline(context: CanvasRenderingContext2D, body: Path2D, hasDarkRing: boolean): void {
  context.strokeStyle = colour("floor");
  context.lineWidth = 0.5;
  context.stroke(body);
  if (!hasDarkRing) return;
  context.strokeStyle = colour("text");
  context.lineWidth = 0.2;
  context.stroke(body);
}

function drawRim(context: CanvasRenderingContext2D, width: number): void {
  context.strokeStyle = colour("text");
  context.lineWidth = width;
  context.beginPath();
  context.arc(0, 0, (1 - width) / 2, 0, 2 * Math.PI);
  context.stroke();
}

function drawSymbol(context: CanvasRenderingContext2D, scene: Scene, poses: Poses, robot: number, floor: Floor): void {
  const isOnSite = floor.site !== undefined;
  const stop = scene.ridesTo?.[robot] ?? -1;
  if (scene.down[robot]) {
    context.strokeStyle = colour("floor");
    context.lineWidth = 0.11;
    context.stroke(CROSS);
  } else if (stop >= 0) {
    // Higher levels lie further right.
    if (pointOfPlace(floor, stop).x < poses.x(robot)) context.rotate(Math.PI);
    context.fillStyle = colour("floor");
    context.fill(UP);
  } else if (scene.turnsTo?.[robot]) {
    context.strokeStyle = colour("floor");
    context.lineWidth = 0.08;
    context.stroke(TURN);
  } else if (scene.chargerUses?.[robot] === PLUGGED_IN) {
    context.fillStyle = colour("floor");
    context.fill(BOLT);
  } else if (poses.angle) {
    context.fillStyle = colour("floor");
    context.rotate(poses.angle(robot));
    context.fill(isOnSite ? RIM_NOSE : NOSE);
    context.fillStyle = colour("load");
    if (isOnSite && isLoaded(scene.states[robot])) context.fill(LOAD);
  }
}
