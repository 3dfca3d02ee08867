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

/** A robot charges while it stands, with room in its battery, on a charger or where its charge began. */
export function inferCharging(
  tiles: string,
  scene: Scene & { places: Int32Array },
  isStill: (robot: number) => boolean,
): void {
  const { battery, places } = scene;
  if (battery) scene.chargerUses ??= new Uint8Array(places.length);
  const { chargerUses } = scene;
  if (!chargerUses) return;
  for (let robot = 0; robot < places.length; robot++) {
    const isPluggedIn = chargerUses[robot] === PLUGGED_IN || (battery && tiles[places[robot]] === "C");
    const hasRoom = !battery || (chargeShareOf(scene, robot) ?? 1) < 1;
    chargerUses[robot] = isPluggedIn && hasRoom && isStill(robot) ? PLUGGED_IN : 0;
  }
}

/** Undefined for a robot that has no battery. */
export function chargeShareOf({ battery }: Scene, robot: number): number | undefined {
  return battery && battery.charges[robot] >= 0 ? battery.charges[robot] / battery.capacity : undefined;
}

/** In per cent; empty for a robot that has no battery. */
export function describeCharge(scene: Scene, robot: number): string {
  const share = chargeShareOf(scene, robot);
  return share === undefined ? "" : `${Math.round(100 * share)}%`;
}

export function describeCondition(scene: Scene, robot: number, trouble = "broken down"): string {
  const charge = describeCharge(scene, robot);
  return (charge && ` · charge ${charge}`) + (scene.down[robot] ? ` · ${trouble}` : "");
}
