import type { SiteView, Transport } from "viewer/console/api";
import { LiveFleet, type WireFrame } from "viewer/console/live-fleet";
import { describeCondition } from "viewer/floor/conditions";
import {
  describeActivity,
  floorOfSite,
  PLUGGED_IN,
  type Poses,
  type Scene,
  SEEKS_CHARGER,
  STATES,
} from "viewer/floor/scene";
import { Site } from "viewer/floor/site";
import type { Point } from "viewer/shared/point";

/** In metres, and in degrees from +x towards +y. */
interface SiteRobot extends Point {
  node: string;
  heading: number;
  state: (typeof STATES)[number];
  task: string | null;
  goal: string | null;
  down: boolean;
  charge: number | null;
  charging: boolean;
  seeksCharger: boolean;
}

export interface SiteFrame extends WireFrame {
  robots: SiteRobot[];
  closed: string[];
}

/** A live fleet on a site. */
export class LiveSite extends LiveFleet {
  readonly site: Site;
  readonly frame: Scene;

  #robots: SiteRobot[] = [];
  #before: SiteRobot[] = [];

  constructor(view: SiteView) {
    const site = new Site(view);
    super(floorOfSite(site), view.robots);
    const count = view.robots.length;
    this.site = site;
    this.frame = {
      cells: new Int32Array(count),
      shelves: new Int32Array(count),
      states: new Uint8Array(count),
      down: new Uint8Array(count),
      wanted: new Int32Array(site.places.length),
      closed: [],
    };
  }

  get poses(): Poses {
    const { share } = this;
    const [before, now] = [this.#before, this.#robots];
    const points = now.map(({ x, y }, robot) => {
      const from = before[robot];
      return this.site.toCells([from.x + (x - from.x) * share, from.y + (y - from.y) * share]);
    });
    const angle = (robot: number): number => {
      const turn = ((now[robot].heading - before[robot].heading + 540) % 360) - 180;
      return (-(before[robot].heading + turn * share) * Math.PI) / 180;
    };
    return { x: (robot) => points[robot].x, y: (robot) => points[robot].y, angle };
  }

  take(wire: SiteFrame): void {
    const { robots } = wire;
    const { frame, site } = this;
    const down = Uint8Array.from(robots, (robot) => Number(robot.down));
    if (this.takeStatus(wire, down)) this.#before = this.#robots;
    if (wire.isReal || this.#before.length === 0) this.#before = robots;
    this.#robots = robots;
    frame.states = Uint8Array.from(robots, ({ state }) => STATES.indexOf(state));
    frame.shelves = Int32Array.from(robots, ({ goal }) => site.indexOf(goal ?? undefined));
    frame.chargerUses = Uint8Array.from(robots, chargerUseOf);
    frame.closed = wire.closed.map((node) => site.indexOfNode(node));
    if (robots.some(({ charge }) => charge !== null))
      frame.battery = { capacity: 100, charges: Int32Array.from(robots, ({ charge }) => Math.round(charge ?? 0)) };
  }

  /** Marks the places at which these tasks' loads wait. */
  takeUnlifted(tasks: Transport[]): void {
    this.frame.wanted.fill(0);
    for (const { from } of tasks) this.frame.wanted[this.site.indexOf(from)]++;
  }

  isClosed(node: string): boolean {
    return this.frame.closed.includes(this.site.indexOfNode(node));
  }

  describeRobot(robot: number): string {
    const { node, task, goal } = this.#robots[robot];
    const work = task === null ? "" : ` · task ${task} · next ${goal}`;
    const condition = describeCondition(this.frame, robot, this.troubleOf(robot));
    return `Robot ${this.robotIds[robot]} at ${node} · ${describeActivity(this.frame, robot)}${work}${condition}`;
  }

  describeCell(_cell: number, point: Point): string {
    return this.site.describeSpot(point, this.frame);
  }
}

function chargerUseOf({ charging, seeksCharger }: SiteRobot): number {
  if (charging) return PLUGGED_IN;
  return seeksCharger ? SEEKS_CHARGER : 0;
}
