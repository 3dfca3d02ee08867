/** Where to draw robots whose places are given in metres. */

import type { Poses } from "viewer/floor/scene";
import type { Site } from "viewer/floor/site";
import type { Point } from "viewer/shared/point";

/** In metres, and in degrees from +x towards +y. */
export interface Placement extends Point {
  heading: number;
  level: number;
}

/** Levels are drawn side by side. */
export function pointOf(site: Site, { x, y, level }: Omit<Placement, "heading">): Point {
  const point = site.toCells([x, y]);
  const { levels } = site;
  return levels ? { x: point.x + levels.numbers.indexOf(level) * levels.stride, y: point.y } : point;
}

/** Some share of the way from one frame to the next. A robot does not glide out of an elevator. */
export function posesOnSite(site: Site, before: Placement[], now: Placement[], share: number): Poses {
  const blended = now.map((to, robot) => {
    const from = before[robot].level === to.level ? before[robot] : to;
    const turn = ((to.heading - from.heading + 540) % 360) - 180;
    const at = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share, level: to.level };
    return { ...pointOf(site, at), angle: (-(from.heading + turn * share) * Math.PI) / 180 };
  });
  return { x: (robot) => blended[robot].x, y: (robot) => blended[robot].y, angle: (robot) => blended[robot].angle };
}
