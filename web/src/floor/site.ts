/** A site: a roadmap in metres with y pointing up, laid on the floor view's cells. */

import { type Levels, onLevel, splitLevel } from "viewer/floor/levels";
import { format } from "viewer/shared/page";
import { distance, type Point } from "viewer/shared/point";

type Metres = [x: number, y: number];

/** A site as `PageFloor.cs` writes it. Each level is shifted along x. */
export interface SiteData {
  site: {
    nodes: [id: string, at: Metres][];
    /** For each node, the character that a layout would have for it. */
    tiles: string;
    stations: Record<string, string[]>;
    edges: { from: string; to: string; line: Metres[] }[];
    parking: string[];
  };
  radius: number;
  shelfRadius?: number;
  levels?: Levels;
  /** The middle of the top left cell. */
  origin: Metres;
  width: number;
  height: number;
  cellSize: number;
}

/** A node or a station. Tasks go from one place to another. */
export interface Place {
  id: string;
  kind: "station" | "charger" | "parking place" | "slot" | "elevator" | "node";
  /** A station may be served from several nodes. */
  points: Point[];
}

/** An edge, or two that run along one line in opposite directions. */
export interface Lane {
  line: Point[];
  length: number;
  isOneWay: boolean;
  /** The point half way along, and the direction there in radians. */
  middle: Point & { angle: number };
}

/** In metres: how near the middles of two opposite edges must be for them to be one lane. */
const SAME_LANE = 0.05;
/** In cells: how near to a node a pointer must be to mean it. */
const POINTER_REACH = 1.5;

const KINDS: Record<string, Place["kind"] | undefined> = { S: "slot", O: "slot", C: "charger", E: "elevator" };

/** Points and lengths are in cells, as those of `Poses` are. */
export class Site {
  readonly width: number;
  readonly height: number;
  readonly cellSize: number;
  readonly robotDiameter: number;
  readonly shelfDiameter: number;
  readonly levels: Levels | undefined;
  readonly edgeCount: number;
  readonly nodes: Place[];
  readonly stations: Place[];
  /** The stations and then the nodes. A scene names a place by its index here. */
  readonly places: Place[];
  /** A tile for each place. */
  readonly tiles: string;
  readonly lanes: Lane[];

  readonly #origin: Metres;
  readonly #indexOfPlace = new Map<string | undefined, number>();
  readonly #indexOfNode = new Map<string, number>();
  readonly #nodesByCell = new Map<number, number[]>();

  constructor({ site, radius, shelfRadius, levels, origin, width, height, cellSize }: SiteData) {
    this.#origin = origin;
    this.cellSize = cellSize;
    this.robotDiameter = (2 * radius) / cellSize;
    this.shelfDiameter = (2 * (shelfRadius || radius)) / cellSize;
    this.levels = levels;
    this.edgeCount = site.edges.length;
    this.width = width;
    this.height = height;

    const parking = new Set(site.parking);
    this.nodes = site.nodes.map(([id, at], index) => ({
      id,
      kind: KINDS[site.tiles[index]] ?? (parking.has(id) ? "parking place" : "node"),
      points: [this.toCells(at)],
    }));
    const pointsOfNode = new Map(this.nodes.map(({ id, points }) => [id, points]));
    this.stations = Object.entries(site.stations).map(([id, nodes]) => ({
      id,
      kind: "station",
      points: nodes.flatMap((node) => pointsOfNode.get(node) ?? []),
    }));
    this.places = [...this.stations, ...this.nodes];
    this.places.forEach(({ id }, index) => {
      if (!this.#indexOfPlace.has(id)) this.#indexOfPlace.set(id, index);
    });
    this.tiles = ".".repeat(this.stations.length) + site.tiles;
    this.nodes.forEach((node, index) => {
      this.#fileNode(node, this.stations.length + index);
    });
    this.lanes = this.#joinEdges(site.edges);
  }

  toCells([x, y]: Metres): Point {
    return { x: (x - this.#origin[0]) / this.cellSize, y: (this.#origin[1] - y) / this.cellSize };
  }

  /** A point in the site's own metres. */
  describe({ x, y }: Point): string {
    // Adding 0 turns a negative zero into a plain one.
    const text = (metres: number): string => format(Math.round(10 * metres) / 10 + 0, 1);
    const [column, level] = splitLevel(this.levels, x);
    return `(${text(this.#origin[0] + column * this.cellSize)}, ${text(this.#origin[1] - y * this.cellSize)}) m${onLevel(level)}`;
  }

  /** The station with this id, or else the node; -1 if there is neither. */
  indexOf(place: string | undefined): number {
    return this.#indexOfPlace.get(place) ?? -1;
  }

  /** Where a node is among the places, even if a station has its id. */
  indexOfNode(node: string): number {
    return this.#indexOfNode.get(node) ?? -1;
  }

  /** The node that a robot stands on, as an index; -1 if none is near. Of two on one spot, it is the one with a use. */
  nodeUnder(point: Point): number {
    let nearest = -1;
    let least = 1;
    for (const node of this.#nodesByCell.get(Math.round(point.y) * this.width + Math.round(point.x)) ?? []) {
      const gap = distance(this.places[node].points[0], point);
      if (gap < least || (gap === least && this.tiles[node] !== ".")) [nearest, least] = [node, gap];
    }
    return nearest;
  }

  /** What a person points at. */
  describeSpot(point: Point, { wanted, closed }: { wanted: Int32Array; closed: number[] }): string {
    const near = this.placesNear(point);
    const places = near.map((place) => this.places[place]);
    const node = places.find(({ kind }) => kind !== "station");
    const parts = [this.describe(node?.points[0] ?? point), ...places.map(({ kind, id }) => `${kind} ${id}`)];
    const waiting = near.reduce((sum, place) => sum + wanted[place], 0);
    if (waiting > 0) parts.push(`tasks waiting ${waiting}`);
    if (near.some((place) => closed.includes(place))) parts.push("closed");
    return parts.join(" · ");
  }

  /** The places, as indices, on the nearest node within reach of a pointer. */
  placesNear(point: Point): number[] {
    const gaps = this.places.map(({ points }) => Math.min(...points.map((at) => distance(at, point))));
    const least = gaps.reduce((best, gap) => Math.min(best, gap), POINTER_REACH);
    return [...gaps.keys()].filter((place) => gaps[place] === least);
  }

  // Under each cell that a robot on it may be rounded to.
  #fileNode({ id, points: [{ x, y }] }: Place, index: number): void {
    this.#indexOfNode.set(id, index);
    for (const row of [Math.floor(y), Math.floor(y) + 1])
      for (const column of [Math.floor(x), Math.floor(x) + 1]) {
        const cell = row * this.width + column;
        this.#nodesByCell.set(cell, [...(this.#nodesByCell.get(cell) ?? []), index]);
      }
  }

  #joinEdges(edges: SiteData["site"]["edges"]): Lane[] {
    const byEnds = new Map<string, Lane[]>();
    for (const { from, to, line } of edges) {
      const lane = laneAlong(line.map((at) => this.toCells(at)));
      const opposite = byEnds
        .get(JSON.stringify([to, from]))
        ?.find(({ middle }) => distance(middle, lane.middle) * this.cellSize < SAME_LANE);
      const ends = JSON.stringify([from, to]);
      if (opposite) opposite.isOneWay = false;
      else byEnds.set(ends, [...(byEnds.get(ends) ?? []), lane]);
    }
    return [...byEnds.values()].flat();
  }
}

function laneAlong(line: Point[]): Lane {
  const lengths = line.slice(1).map((point, index) => distance(line[index], point));
  const length = lengths.reduce((sum, piece) => sum + piece, 0);
  let piece = 0;
  let left = length / 2;
  while (piece < lengths.length - 1 && left > lengths[piece]) left -= lengths[piece++];
  const from = line[piece];
  const to = line[piece + 1];
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const middle = { x: from.x + left * Math.cos(angle), y: from.y + left * Math.sin(angle), angle };
  return { line, length, isOneWay: true, middle };
}
