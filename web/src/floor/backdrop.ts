import type { Camera } from "viewer/floor/camera";
import { drawElevatorNames } from "viewer/floor/elevators";
import { Labels } from "viewer/floor/labels";
import { BETWEEN_LEVELS, type Floor, type Scene } from "viewer/floor/scene";
import { SiteDrawing } from "viewer/floor/site-drawing";
import { drawZones } from "viewer/floor/zone-drawing";
import { colour, density, isPrinting, pen } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

/** From this many pixels a cell, things are drawn with their shapes rather than as dots. */
export const DETAIL_SCALE = 7;

/** Below this many screen pixels a cell, walls are a grain in which robots would be lost, and so are faded. */
const FADED_BELOW = 3;
const FADE = 0.5;

const GROUND: Record<string, string | undefined> = {
  "#": "wall",
  P: "station",
  R: "replenishment",
  C: "charger",
  E: "elevator",
  [BETWEEN_LEVELS]: "card",
};
/** In screen pixels. */
const SMALLEST_NAMED_CELL = 32;
const SMALLEST_NAMED_ON_PAPER = 18;
const LEVEL_TITLE_HEIGHT = 13;
const ARROWS = ">v<^";
const LABELLED = "PRC";

/** The part of the picture that changes only with the camera: walls, stations, arrows and every shelf in its slot. */
export class Backdrop {
  readonly image = document.createElement("canvas");
  readonly #floor: Floor;
  /** A pixel a cell. It is kept, as a camera that follows a robot moves in every frame. */
  #lastGround: { tiles: string; style: string; image: HTMLCanvasElement } | undefined;

  constructor(floor: Floor) {
    this.#floor = floor;
  }

  paint(camera: Camera, size: HTMLCanvasElement): void {
    [this.image.width, this.image.height] = [size.width, size.height];
    const context = pen(this.image);
    const { site, elevators } = this.#floor;
    camera.begin(context);
    if (site) new SiteDrawing(site, camera, context).drawRoadmap(elevators);
    else this.#paintGrid(context, camera);
    drawLevelTitles(context, this.#floor, camera);
    if (!site) drawElevatorNames(context, this.#floor, camera);
  }

  #paintGrid(context: CanvasRenderingContext2D, camera: Camera): void {
    const isDetailed = camera.scale >= DETAIL_SCALE;
    context.drawImage(this.#ground(isDetailed), 0, 0);
    if (camera.cellPixels < FADED_BELOW) this.#fade(context);
    drawRoadmap(context, this.#floor);
    const { tiles, zones } = this.#floor;
    // Roads that a planner has laid say all that the floor's own arrows do.
    const hasRoads = (zones?.roads.length ?? 0) > 0;
    if (isDetailed)
      camera.forEachVisibleCell((cell, x, y) => {
        if (!hasRoads || !ARROWS.includes(tiles[cell])) drawTile(context, tiles[cell], x, y);
      });
    if (zones) drawZones(context, zones, camera, isDetailed);
    drawStationNames(context, this.#floor, camera);
  }

  #fade(context: CanvasRenderingContext2D): void {
    context.globalAlpha = FADE;
    context.fillStyle = colour("floor");
    context.fillRect(0, 0, this.#floor.width, this.#floor.height);
    context.globalAlpha = 1;
  }

  #ground(isDetailed: boolean): HTMLCanvasElement {
    const { tiles, width } = this.#floor;
    const style = `${width} ${isDetailed} ${colour("floor")}`;
    if (this.#lastGround?.tiles !== tiles || this.#lastGround.style !== style)
      this.#lastGround = { tiles, style, image: this.#paintGround(isDetailed) };
    return this.#lastGround.image;
  }

  #paintGround(isDetailed: boolean): HTMLCanvasElement {
    const { width, height, tiles } = this.#floor;
    const pixels = new ImageData(width, height);
    const words = new Uint32Array(pixels.data.buffer);
    const wordsByTile = new Map<string, number>();
    for (let cell = 0; cell < tiles.length; cell++) {
      const tile = tiles[cell];
      const word =
        wordsByTile.get(tile) ?? toWord(colour(GROUND[tile] ?? (tile === "S" && !isDetailed ? "shelf" : "floor")));
      wordsByTile.set(tile, word);
      words[cell] = word;
    }
    const ground = Object.assign(document.createElement("canvas"), { width, height });
    pen(ground).putImageData(pixels, 0, 0);
    return ground;
  }
}

export function drawEmptySlot(context: CanvasRenderingContext2D, x: number, y: number): void {
  context.strokeStyle = colour("shelf");
  context.lineWidth = 0.06;
  context.strokeRect(x + 0.11, y + 0.11, 0.78, 0.78);
}

/** Each shelf's name along the top of its cell, where the mark of a task leaves room. */
export function drawShelfNames(context: CanvasRenderingContext2D, floor: Floor, scene: Scene, camera: Camera): void {
  const { names, tiles } = floor;
  if (!names?.size || camera.cellPixels < (isPrinting() ? SMALLEST_NAMED_ON_PAPER : SMALLEST_NAMED_CELL)) return;
  const { scale, cellWidth, cellHeight, left, top } = camera;
  context.save();
  context.resetTransform();
  context.font = `${0.26 * scale}px system-ui, sans-serif`;
  context.textAlign = "center";
  context.fillStyle = colour("text");
  camera.forEachVisibleCell((cell, x, y) => {
    const name = LABELLED.includes(tiles[cell]) ? undefined : names.get(scene.names?.get(cell) ?? cell);
    if (name) context.fillText(name, left + (x + 0.5) * cellWidth, top + (y + 0.34) * cellHeight, 0.84 * cellWidth);
  });
  context.restore();
}

/** Beside their cells, which robots often cover. */
function drawStationNames(context: CanvasRenderingContext2D, { names, tiles, width }: Floor, camera: Camera): void {
  const [across, down] = [camera.cellWidth / density(), camera.cellHeight / density()];
  const middleOf = (cell: number): Point => ({
    x: ((cell % width) + 0.5) * across,
    y: (Math.floor(cell / width) + 0.5) * down,
  });
  const stations = [...(names ?? [])].filter(([cell]) => LABELLED.includes(tiles[cell]));
  const size = Math.max(across, down);
  camera.drawInPixels(context, () => {
    const labels = new Labels(context, camera.view);
    for (const [cell] of stations) labels.keepClear(middleOf(cell), size);
    for (const [cell, name] of stations) labels.draw(name, middleOf(cell), [size], "text");
  });
}

/** Above each level, or over its top edge if there is no room. A line parts each from the one before. */
function drawLevelTitles(context: CanvasRenderingContext2D, { levels, height, site }: Floor, camera: Camera): void {
  const size = LEVEL_TITLE_HEIGHT * density();
  const baseline = Math.max(size, camera.top - size / 3);
  context.resetTransform();
  context.font = `600 ${size}px system-ui, sans-serif`;
  context.strokeStyle = colour("card");
  context.lineWidth = size / 3;
  levels?.numbers.forEach((level, index) => {
    const left = camera.left + index * levels.stride * camera.cellWidth;
    context.fillStyle = colour("lane");
    if (site && index > 0) context.fillRect(left - camera.scale, camera.top, density(), height * camera.scale);
    context.fillStyle = colour("text");
    context.strokeText(`Level ${level}`, left, baseline);
    context.fillText(`Level ${level}`, left, baseline);
  });
}

function drawRoadmap(context: CanvasRenderingContext2D, { vertices = [], width }: Floor): void {
  const centre = (cell: number): [number, number] => [(cell % width) + 0.5, Math.floor(cell / width) + 0.5];
  const edges = new Set(vertices.flatMap(({ cell, exits }) => exits.map((exit) => `${cell}>${exit}`)));
  context.strokeStyle = context.fillStyle = colour("shelf");
  context.lineWidth = 0.1;
  for (const { cell, exits } of vertices) {
    const [x, y] = centre(cell);
    for (const exit of exits) {
      const [toX, toY] = centre(exit);
      context.stroke(new Path2D(`M${x} ${y}L${toX} ${toY}`));
      if (!edges.has(`${exit}>${cell}`)) drawArrow(context, (x + toX) / 2, (y + toY) / 2, Math.atan2(toY - y, toX - x));
    }
    context.beginPath();
    context.arc(x, y, 0.3, 0, 2 * Math.PI);
    context.fill();
  }
}

function drawArrow(context: CanvasRenderingContext2D, x: number, y: number, angle: number): void {
  context.save();
  context.translate(x, y);
  context.rotate(angle);
  context.strokeStyle = colour("wanted");
  context.lineWidth = 0.08;
  context.stroke(new Path2D("M-.1 -.2L.12 0L-.1 .2"));
  context.restore();
}

export function drawTile(context: CanvasRenderingContext2D, tile: string, x: number, y: number): void {
  context.beginPath();
  if (tile === "S") {
    context.fillStyle = colour("shelf");
    context.roundRect(x + 0.06, y + 0.06, 0.88, 0.88, 0.14);
    context.fill();
  } else if (tile === "O") {
    drawEmptySlot(context, x, y);
  } else if (tile === "P") {
    context.strokeStyle = colour("station-edge");
    context.lineWidth = 0.09;
    context.strokeRect(x + 0.05, y + 0.05, 0.9, 0.9);
  } else if (tile === "R") {
    // The plus sign tells it from a pick station without colour.
    context.strokeStyle = colour("replenishment-edge");
    context.lineWidth = 0.09;
    context.strokeRect(x + 0.05, y + 0.05, 0.9, 0.9);
    context.stroke(new Path2D(`M${x + 0.28} ${y + 0.5}h.44m-.22 -.22v.44`));
  } else if (tile === "E") {
    context.fillStyle = colour("text");
    context.fill(new Path2D(`M${x + 0.3} ${y + 0.45}h.4l-.2 -.25zm0 .1h.4l-.2 .25z`));
  } else if (ARROWS.includes(tile)) {
    drawArrow(context, x + 0.5, y + 0.5, (ARROWS.indexOf(tile) * Math.PI) / 2);
  }
}

function toWord(hex: string): number {
  const value = Number.parseInt(hex.slice(1), 16);
  return new Uint32Array(Uint8Array.of(value >> 16, value >> 8, value, 255).buffer)[0];
}
