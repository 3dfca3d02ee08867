import { posesBetween } from "viewer/floor/poses";
import { FETCHING, type Floor, IDLE, type Poses, place, type Recording, type Scene } from "viewer/floor/scene";

/** A plan as a report carries it, with cell numbers for places. Only a roadmap has vertices. */
export interface Plan {
  layout: string[];
  paths: number[][];
  vertices: { name: string; cell: number; exits: number[] }[];
}

/** A robot under way is drawn like one that fetches, and one that has arrived like an idle one. */
export const [UNDER_WAY, ARRIVED] = [FETCHING, IDLE];

export class PlanReplay implements Recording {
  readonly floor: Floor;
  readonly robotIds: string[];
  readonly lastStep: number;
  readonly frame: Scene;
  readonly traffic: Uint32Array;
  readonly waiting: Uint32Array;
  /** For each step, the robots that move in it, and those that wait with their goal still ahead. */
  readonly moving: number[];
  readonly held: number[];

  readonly #paths: number[][];
  readonly #names: Map<number, string>;
  #step = 0;

  constructor({ layout, paths, vertices }: Plan) {
    this.floor = { width: layout[0].length, height: layout.length, tiles: layout.join(""), vertices };
    this.robotIds = paths.map((_, robot) => String(robot));
    this.lastStep = paths.reduce((last, path) => Math.max(last, path.length - 1), 0);
    this.#paths = paths;
    this.#names = new Map(vertices.map(({ cell, name }) => [cell, name]));
    this.frame = {
      cells: new Int32Array(paths.length),
      states: new Uint8Array(paths.length),
      shelves: Int32Array.from(paths, (path) => path[path.length - 1]),
      wanted: new Int32Array(this.floor.tiles.length),
      down: new Uint8Array(paths.length),
      closed: [],
    };
    this.traffic = new Uint32Array(this.floor.tiles.length);
    this.waiting = new Uint32Array(this.floor.tiles.length);
    this.moving = Array(this.lastStep + 1).fill(0);
    this.held = Array(this.lastStep + 1).fill(0);
    for (const path of paths) {
      for (let step = 1; step < path.length; step++) {
        const moves = path[step] !== path[step - 1];
        (moves ? this.traffic : this.waiting)[path[step]]++;
        (moves ? this.moving : this.held)[step - 1]++;
      }
    }
  }

  seek(step: number): void {
    this.#step = step;
    const { cells, states, shelves, wanted } = this.frame;
    this.#paths.forEach((path, robot) => {
      cells[robot] = path[step] ?? shelves[robot];
      states[robot] = step < path.length - 1 ? UNDER_WAY : ARRIVED;
      wanted[shelves[robot]] = states[robot] === UNDER_WAY ? 1 : 0;
    });
  }

  posesAt(share: number): Poses {
    const next = Int32Array.from(this.#paths, (path, robot) => path[this.#step + 1] ?? this.frame.shelves[robot]);
    return posesBetween(this.floor, this.frame, this.frame.cells, next, share);
  }

  describeRobot(robot: number): string {
    const [at, goal] = [this.frame.cells[robot], this.frame.shelves[robot]].map((cell) => this.describeCell(cell));
    return `Agent ${robot} at ${at} · goal ${goal} · arrives at step ${this.#paths[robot].length - 1}`;
  }

  describeCell(cell: number): string {
    return this.#names.size > 0 ? (this.#names.get(cell) ?? "No vertex") : place(this.floor, cell);
  }
}
