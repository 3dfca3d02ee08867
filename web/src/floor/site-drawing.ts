/** Draws a site. Lines, marks and names keep their size on the screen, so all lengths here are in screen pixels. */

import type { Camera } from "viewer/floor/camera";
import { Labels } from "viewer/floor/labels";
import type { Scene } from "viewer/floor/scene";
import type { Lane, Place, Site } from "viewer/floor/site";
import { colour } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";
import { distance } from "viewer/shared/point";

const SHORTEST_LANE_WITH_ARROW = 18;
/** The sizes of a robot from which nodes are shown, and then named. */
const ROBOT_FOR_NODES = 6;
const ROBOT_FOR_NODE_NAMES = 36;
/** The mark of a station, a charger or a parking place is a little wider than a robot, so that it shows round one. */
const MARK_OVER_ROBOT = 1.25;
const SMALLEST_MARK = 6;
const SMALLEST_CROSS = 12;
const SMALLEST_SHELF = 3;
const LARGEST_NODE = 8;

const ARROW = new Path2D("M4.5 0L-3.5 3.5L-3.5 -3.5Z");

export class SiteDrawing {
  readonly #site: Site;
  readonly #camera: Camera;
  readonly #context: CanvasRenderingContext2D;
  readonly #robotSize: number;
  readonly #markSize: number;

  /** A drawing is for one view of the camera. */
  constructor(site: Site, camera: Camera, context: CanvasRenderingContext2D) {
    this.#site = site;
    this.#camera = camera;
    this.#context = context;
    this.#robotSize = site.robotDiameter * camera.cellPixels;
    this.#markSize = Math.max(SMALLEST_MARK, MARK_OVER_ROBOT * this.#robotSize);
  }

  /** The lanes, the places and their names. */
  drawRoadmap(elevators: Map<number, string> = new Map()): void {
    const { nodes, stations, lanes } = this.#site;
    const nodesOf = (kind: Place["kind"]): Place[] => nodes.filter((node) => node.kind === kind);
    const lanesInView = lanes.filter(({ middle, length }) => this.#camera.shows(middle.x, middle.y, length / 2));
    this.#inPixels(() => {
      const { x, y, width, height } = this.#camera.view;
      this.#context.fillStyle = colour("floor");
      this.#context.fillRect(x - width / 2, y - height / 2, width, height);
      this.#drawMarks(nodesOf("parking place"), "parking", "wanted");
      this.#drawMarks(stations, "station", "station-edge");
      const goodsIn = this.#placesWhere((place) => this.#site.tiles[place] === "R");
      this.#drawMarks(goodsIn, "replenishment", "replenishment-edge");
      this.#drawMarks(nodesOf("charger"), "charger", "wanted");
      this.#drawMarks(nodesOf("elevator"), "elevator", "wanted");
      this.#drawLanes(lanesInView);
      if (this.#robotSize >= ROBOT_FOR_NODES) this.#drawNodes();
      const labels = new Labels(this.#context, this.#camera.view);
      for (const at of this.#pointsInView(stations)) labels.keepClear(at, this.#markSize);
      this.#drawNames(stations, "text", labels);
      const stops = [...elevators].map(([stop, id]) => ({ ...this.#site.places[stop], id }));
      this.#drawNames(stops, "text", labels);
      // A charger that is also a station has that name.
      const named = new Set(stations.flatMap(({ points }) => points));
      const chargers = nodesOf("charger").filter(({ points }) => !named.has(points[0]));
      this.#drawNames(chargers, "text", labels);
      const others = nodes.filter(({ kind }) => kind !== "charger");
      if (this.#robotSize >= ROBOT_FOR_NODE_NAMES) this.#drawNames(others, "muted", labels);
    });
  }

  /** A disc for each standing shelf and a ring for each empty slot, and a square wherever a task waits. */
  drawShelvesAndLoads({ wanted, stands }: Scene): void {
    const context = this.#context;
    const { tiles } = this.#site;
    const hasShelf = (place: number): boolean => (stands ? stands[place] === 1 : tiles[place] === "S");
    const shelfSize = Math.max(SMALLEST_SHELF, this.#site.shelfDiameter * this.#camera.cellPixels);
    this.#inPixels(() => {
      context.fillStyle = context.strokeStyle = colour("shelf");
      context.stroke(this.#discs((place) => "SO".includes(tiles[place]) && !hasShelf(place), shelfSize));
      context.fill(this.#discs(hasShelf, shelfSize));
      context.fillStyle = colour("wanted");
      context.fill(this.#discs((place) => wanted[place] > 0 && hasShelf(place), shelfSize / 3));
      const side = this.#markSize / 2;
      context.fillStyle = colour("load");
      for (const { x, y } of this.#pointsInView(this.#placesWhere((place) => wanted[place] > 0 && !hasShelf(place))))
        context.fillRect(x - side / 2, y - side / 2, side, side);
    });
  }

  drawClosedNodes({ closed }: Scene): void {
    const half = Math.max(SMALLEST_CROSS, this.#robotSize) / 2;
    this.#inPixels(() => {
      this.#context.strokeStyle = colour("fault");
      this.#context.lineWidth = 3;
      for (const { x, y } of this.#pointsInView(closed.map((place) => this.#site.places[place])))
        this.#context.stroke(
          new Path2D(`M${x - half} ${y - half}L${x + half} ${y + half}m0 ${-2 * half}L${x - half} ${y + half}`),
        );
    });
  }

  /** A line from a robot to the place that it is going to: along its route if that is known, and else straight. */
  drawGoal(robot: Point, place: number, route: Point[]): void {
    const goal = this.#site.places[place].points.toSorted((a, b) => distance(a, robot) - distance(b, robot)).at(0);
    if (!goal) return;
    const way = (route.length > 0 ? route : [robot, goal]).map((point) => this.#onScreen(point));
    const to = this.#onScreen(goal);
    this.#inPixels(() => {
      this.#context.strokeStyle = colour("text");
      this.#context.lineWidth = 2;
      this.#context.strokeRect(to.x - this.#markSize / 2, to.y - this.#markSize / 2, this.#markSize, this.#markSize);
      this.#context.setLineDash(route.length > 0 ? [] : [4, 4]);
      this.#context.stroke(new Path2D(`M${way.map(({ x, y }) => `${x} ${y}`).join("L")}`));
    });
  }

  #inPixels(draw: () => void): void {
    this.#camera.drawInPixels(this.#context, draw);
  }

  #onScreen({ x, y }: Point): Point {
    return { x: (x + 0.5) * this.#camera.cellPixels, y: (y + 0.5) * this.#camera.cellPixels };
  }

  #pointsInView(places: Place[]): Point[] {
    const margin = this.#markSize / this.#camera.cellPixels;
    return places
      .flatMap(({ points }) => points)
      .filter(({ x, y }) => this.#camera.shows(x, y, margin))
      .map((point) => this.#onScreen(point));
  }

  #placesWhere(isChosen: (place: number) => boolean): Place[] {
    return this.#site.places.filter((_, place) => isChosen(place));
  }

  #discs(isChosen: (place: number) => boolean, diameter: number): Path2D {
    const discs = new Path2D();
    for (const { x, y } of this.#pointsInView(this.#placesWhere(isChosen))) {
      discs.moveTo(x + diameter / 2, y);
      discs.arc(x, y, diameter / 2, 0, 2 * Math.PI);
    }
    return discs;
  }

  #drawMarks(places: Place[], fill: string, outline: string): void {
    const context = this.#context;
    const side = this.#markSize;
    context.beginPath();
    for (const { x, y } of this.#pointsInView(places))
      context.roundRect(x - side / 2, y - side / 2, side, side, side / 6);
    context.fillStyle = colour(fill);
    context.fill();
    context.strokeStyle = colour(outline);
    context.lineWidth = 1;
    context.stroke();
  }

  #drawLanes(lanes: Lane[]): void {
    const context = this.#context;
    const arrows = new Path2D();
    context.beginPath();
    for (const { line, length, isOneWay, middle } of lanes) {
      line.forEach((point, index) => {
        const { x, y } = this.#onScreen(point);
        if (index === 0) context.moveTo(x, y);
        else context.lineTo(x, y);
      });
      if (!isOneWay || length * this.#camera.cellPixels < SHORTEST_LANE_WITH_ARROW) continue;
      const { x, y } = this.#onScreen(middle);
      const cos = Math.cos(middle.angle);
      const sin = Math.sin(middle.angle);
      arrows.addPath(ARROW, { a: cos, b: sin, c: -sin, d: cos, e: x, f: y });
    }
    context.strokeStyle = context.fillStyle = colour("lane");
    context.lineWidth = this.#robotSize >= ROBOT_FOR_NODES ? 1.5 : 1;
    context.lineJoin = "round";
    context.stroke();
    context.fillStyle = colour("wanted");
    context.fill(arrows);
  }

  #drawNodes(): void {
    const diameter = Math.min(LARGEST_NODE, 2 + this.#robotSize / 5);
    this.#context.fillStyle = colour("wanted");
    this.#context.fill(this.#discs((place) => place >= this.#site.stations.length, diameter));
  }

  #drawNames(places: Place[], ink: string, labels: Labels): void {
    for (const place of places) {
      const at = this.#pointsInView([place]).at(0);
      if (at) labels.draw(place.id, at, place.kind === "node" ? [LARGEST_NODE, this.#markSize] : [this.#markSize], ink);
    }
  }
}
