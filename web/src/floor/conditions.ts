/** Charges, breakdowns and closed cells: how they are drawn and described. */

import { type Floor, PLUGGED_IN, type Scene } from "viewer/floor/scene";
import { colour } from "viewer/shared/page";

const LOW_CHARGE = 0.25;

export function drawClosedCells(context: CanvasRenderingContext2D, { width }: Floor, { closed }: Scene): void {
  context.strokeStyle = colour("fault");
  context.lineWidth = 0.08;
  for (const cell of closed) {
    const [x, y] = [cell % width, Math.floor(cell / width)];
    context.stroke(new Path2D(`M${x + 0.05} ${y + 0.05}h.9v.9h-.9zm0 .45l.45 -.45m-.45 .9l.9 -.9m-.45 .9l.45 -.45`));
  }
}

/** Draws on a robot whose centre is the origin. */
export function drawBattery(context: CanvasRenderingContext2D, share: number): void {
  context.fillStyle = colour("floor");
  context.fillRect(-0.38, 0.32, 0.76, 0.16);
  context.fillStyle = colour(share < LOW_CHARGE ? "fault" : "text");
  context.fillRect(-0.35, 0.35, 0.7 * share, 0.1);
}

/** A recording does not say who charges. It is those that stand on a charger with room in their battery. */
export function inferCharging({ tiles }: Floor, scene: Scene, isStill: (robot: number) => boolean): void {
  const { battery, cells } = scene;
  if (!battery) return;
  scene.chargerUses ??= new Uint8Array(cells.length);
  for (let robot = 0; robot < cells.length; robot++) {
    const isCharging = tiles[cells[robot]] === "C" && battery.charges[robot] < battery.capacity && isStill(robot);
    scene.chargerUses[robot] = isCharging ? PLUGGED_IN : 0;
  }
}

export function describeCondition({ down, battery }: Scene, robot: number, trouble = "broken down"): string {
  const charge = battery ? ` · charge ${Math.round((100 * battery.charges[robot]) / battery.capacity)}%` : "";
  return charge + (down[robot] ? ` · ${trouble}` : "");
}
