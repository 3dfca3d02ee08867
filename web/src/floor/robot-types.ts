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
  /** Where its rim runs. */
  rim: Path2D;
  rimLength: number;
}

/** A square with round corners, or else a disc. All lengths are from the middle. */
export function bodyOf(half: number, rimHalf: number, corner = half): Body {
  const rimCorner = corner + rimHalf - half;
  const [path, rim] = [new Path2D(), new Path2D()];
  path.roundRect(-half, -half, 2 * half, 2 * half, corner);
  rim.roundRect(-rimHalf, -rimHalf, 2 * rimHalf, 2 * rimHalf, rimCorner);
  return { path, rim, rimLength: 8 * (rimHalf - rimCorner) + 2 * Math.PI * rimCorner };
}

export const FULL_DISC = bodyOf(0.5, 0.47);

const RIM_WIDTH = 0.1;
/** A gap parts the rim from a body of much the same shade. */
const WIDTH_WITH_GAP = 0.21;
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
export function drawTypeRim(context: CanvasRenderingContext2D, { rim, rimLength }: Body, type: number): void {
  if (type === 0) return;
  const period = rimLength / (4 * (type - 1));
  context.strokeStyle = colour("floor");
  context.lineWidth = WIDTH_WITH_GAP;
  context.stroke(rim);
  context.strokeStyle = colour("text");
  context.lineWidth = RIM_WIDTH;
  context.setLineDash(type === 1 ? [] : [DASH_SHARE * period, (1 - DASH_SHARE) * period]);
  context.stroke(rim);
  context.setLineDash([]);
}
