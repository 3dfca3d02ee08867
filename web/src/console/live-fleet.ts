import type { Attention, Figures } from "viewer/console/api";
import type { Floor, Poses, Scene, Subject } from "viewer/floor/scene";
import type { Point } from "viewer/shared/point";

/** What every frame from the server has. */
export interface WireFrame {
  floor: number;
  figures: Figures;
  attention: Attention[];
  /** Whether the places are those of real robots, which move in their own time and not with the steps. */
  isReal: boolean;
}

const LONGEST_GLIDE = 1000;

/** The fleet as last heard of, and the glide of its robots from where they were before. */
export abstract class LiveFleet implements Subject {
  abstract readonly frame: Scene;
  readonly floor: Floor;
  readonly robotIds: string[];
  traffic: Uint32Array;
  waiting: Uint32Array;
  figures: Figures | undefined;

  readonly #indexes: Map<string, number>;
  #needsPerson = new Set<number | undefined>();
  #glideBegan = 0;
  #glideTime = 0;

  constructor(floor: Floor, robotIds: string[]) {
    this.floor = floor;
    this.robotIds = robotIds;
    this.#indexes = new Map(robotIds.map((id, robot) => [id, robot]));
    this.traffic = this.waiting = new Uint32Array(floor.tiles.length);
  }

  /** How far the robots have come from where they were before, from 0 to 1. */
  get share(): number {
    return Math.min(1, (performance.now() - this.#glideBegan + 1) / (this.#glideTime + 1));
  }

  abstract get poses(): Poses;

  abstract describeRobot(robot: number): string;

  abstract describeCell(cell: number, point: Point): string;

  /** Whether a robot has been stopped or has broken down, so that it can be told to go on. */
  isStopped(robot: number): boolean {
    return this.frame.down[robot] === 1 && !this.#needsPerson.has(robot);
  }

  troubleOf(robot: number): string | undefined {
    if (this.#needsPerson.has(robot)) return "needs a person";
    return this.isStopped(robot) ? "stopped" : undefined;
  }

  /** Returns whether simulated robots have moved on, so that a glide begins. */
  protected takeStatus({ figures, attention, isReal }: WireFrame, down: Uint8Array): boolean {
    const steps = figures.step - (this.figures?.step ?? Number.NEGATIVE_INFINITY);
    this.figures = figures;
    this.#needsPerson = new Set(attention.map(({ robot }) => this.#indexes.get(robot)));
    this.frame.down = down.map((isDown, robot) => (this.#needsPerson.has(robot) ? 1 : isDown));
    if (steps === 0 || isReal) return false;
    // Over more than a few steps, a straight line would lead through shelves, or off the lanes.
    const glides = steps > 0 && steps <= 3 && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#glideTime = glides ? Math.min(LONGEST_GLIDE, (1000 * steps) / figures.speed) : 0;
    this.#glideBegan = performance.now();
    return true;
  }
}
