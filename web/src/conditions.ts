/** What the floor view draws over its robots and cells: charges, breakdowns and closed cells. */

import { colour } from "viewer/page";
import type { Floor, Scene } from "viewer/scene";

const LOW_CHARGE = 0.25;

export function drawClosedCells(context: CanvasRenderingContext2D, { width }: Floor, { closed }: Scene): void {
  context.strokeStyle = colour("fault");
  context.lineWidth = 0.08;
  for (const cell of closed) {
    const [x, y] = [cell % width, Math.floor(cell / width)];
    context.stroke(new Path2D(`M${x + 0.05} ${y + 0.05}h.9v.9h-.9zm0 .45l.45 -.45m-.45 .9l.9 -.9m-.45 .9l.45 -.45`));
  }
}

export function drawCondition(
  context: CanvasRenderingContext2D,
  scene: Scene,
  robot: number,
  x: number,
  y: number,
): void {
  if (scene.down[robot]) {
    const cross = new Path2D(`M${x + 0.15} ${y + 0.15}l.7 .7m0 -.7l-.7 .7`);
    for (const [name, width] of Object.entries({ floor: 0.26, fault: 0.14 })) {
      [context.strokeStyle, context.lineWidth] = [colour(name), width];
      context.stroke(cross);
    }
  }
  if (!scene.battery) return;
  const share = scene.battery.charges[robot] / scene.battery.capacity;
  context.fillStyle = colour("floor");
  context.fillRect(x + 0.12, y + 0.82, 0.76, 0.16);
  context.fillStyle = colour(share < LOW_CHARGE ? "fault" : "text");
  context.fillRect(x + 0.15, y + 0.85, 0.7 * share, 0.1);
}

export function describeCondition({ down, battery }: Scene, robot: number): string {
  const charge = battery ? ` · charge ${Math.round((100 * battery.charges[robot]) / battery.capacity)}%` : "";
  return charge + (down[robot] ? " · broken down" : "");
}
