/** Draws the zone planners' borders, exits and roads. */

import type { Camera } from "viewer/floor/camera";
import type { Link, Zones } from "viewer/floor/zones";
import { colour } from "viewer/shared/page";

export function drawZones(context: CanvasRenderingContext2D, zones: Zones, camera: Camera, isDetailed: boolean): void {
  context.strokeStyle = colour("zone");
  context.lineWidth = Math.max(0.05, 1 / camera.scale);
  for (const { x, y, width, height } of zones.areas) context.strokeRect(x, y, width, height);
  if (!isDetailed) return;
  const inView = (links: Link[]): Link[] => links.filter(({ x, y }) => camera.shows(x, y, 1));
  context.strokeStyle = colour("wanted");
  context.lineWidth = 0.06;
  context.stroke(outline(inView(zones.roads), "M-.08 -.15L.08 0L-.08 .15"));
  context.fillStyle = colour("zone");
  context.fill(outline(inView(zones.loadedExits), "M-.2 -.28L.26 0L-.2 .28Z"));
  const hollow = outline(inView(zones.unloadedExits), "M-.14 -.19L.19 0L-.14 .19Z");
  context.fillStyle = colour("floor");
  context.strokeStyle = colour("zone");
  context.fill(hollow);
  context.stroke(hollow);
}

/** A shape that points east, set on the border that each link crosses and turned its way. */
function outline(links: Link[], shape: string): Path2D {
  const [all, one] = [new Path2D(), new Path2D(shape)];
  for (const { x, y, to } of links) {
    const angle = ("ESWN".indexOf(to) * Math.PI) / 2;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    all.addPath(one, { a: cos, b: sin, c: -sin, d: cos, e: x + 0.5 + cos / 2, f: y + 0.5 + sin / 2 });
  }
  return all;
}
