/** The makes of robot. As colours tell what a robot does, its type is told by its rim. */

import { colour } from "viewer/shared/page";

/** As `PageTypes.cs` writes them. */
export interface RobotTypes {
  names: string[];
  /** In metres. */
  radii: number[];
  /** An index for each robot. */
  ofRobot: number[];
}

/** The shape of a robot that is one across, round the origin. */
export interface Body {
  path: Path2D;
  perimeter: number;
}

export const FULL_DISC: Body = { path: new Path2D("M.5 0A.5 .5 0 1 0 -.5 0A.5 .5 0 1 0 .5 0"), perimeter: Math.PI };

const RIM_WIDTH = 0.12;
/** Of a dash with the gap after it. */
const DASH_SHARE = 0.55;

/** Undefined where all robots are alike. */
export function typeNameOf(types: RobotTypes | undefined, robot: number): string | undefined {
  return isMixed(types) ? types.names[types.ofRobot[robot]] : undefined;
}

export function isMixed(types: RobotTypes | undefined): types is RobotTypes {
  return types !== undefined && types.names.length > 1;
}

/** A robot as a sentence begins with it. */
export function nameRobot(ids: string[], types: RobotTypes | undefined, robot: number): string {
  const type = typeNameOf(types, robot);
  return `Robot ${ids[robot]}${type === undefined ? "" : ` (${type})`}`;
}

/** The first type has no rim and the second a whole one. That of each further type has more dashes. */
export function drawTypeRim(context: CanvasRenderingContext2D, { path, perimeter }: Body, type: number): void {
  if (type === 0) return;
  const period = perimeter / (4 * (type - 1));
  context.strokeStyle = colour("text");
  context.lineWidth = RIM_WIDTH;
  context.setLineDash(type === 1 ? [] : [DASH_SHARE * period, (1 - DASH_SHARE) * period]);
  context.stroke(path);
  context.setLineDash([]);
}
