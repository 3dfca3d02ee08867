/** The elevators' names, and the rides in them. */

import type { Camera } from "viewer/floor/camera";
import { type Floor, type Poses, pointOfPlace, type Scene } from "viewer/floor/scene";
import { colour, density } from "viewer/shared/page";

/** In screen pixels. */
const NAME_HEIGHT = 11;
/** Of a ride's length: how far its line bows, so that it runs along no aisle. */
const BOW = 0.12;

/** Above each stop of a grid. It draws in canvas pixels. */
export function drawElevatorNames(context: CanvasRenderingContext2D, floor: Floor, camera: Camera): void {
  const size = NAME_HEIGHT * density();
  const { left, top, cellWidth, cellHeight } = camera;
  context.font = `600 ${size}px system-ui, sans-serif`;
  context.textAlign = "center";
  context.lineJoin = "round";
  context.lineWidth = size / 3;
  context.strokeStyle = colour("elevator");
  context.fillStyle = colour("text");
  for (const [stop, name] of floor.elevators ?? []) {
    const { x, y } = pointOfPlace(floor, stop);
    const at = [left + (x + 0.5) * cellWidth, top + y * cellHeight - size / 4] as const;
    context.strokeText(name, ...at);
    context.fillText(name, ...at);
  }
}

/** A dashed line from each robot in an elevator to the stop at which it will come out. */
export function drawRides(
  context: CanvasRenderingContext2D,
  floor: Floor,
  scene: Scene,
  poses: Poses,
  pixel: number,
): void {
  context.save();
  context.strokeStyle = colour("text");
  context.lineWidth = 1.5 * pixel;
  context.setLineDash([5 * pixel, 4 * pixel]);
  scene.ridesTo?.forEach((stop, robot) => {
    if (stop < 0) return;
    const { x, y } = pointOfPlace(floor, stop);
    const middle = { x: (poses.x(robot) + x) / 2, y: y - BOW * Math.abs(poses.x(robot) - x) };
    context.beginPath();
    context.moveTo(poses.x(robot) + 0.5, poses.y(robot) + 0.5);
    context.quadraticCurveTo(middle.x + 0.5, middle.y + 0.5, x + 0.5, y + 0.5);
    context.rect(x, y, 1, 1);
    context.stroke();
  });
  context.restore();
}
