/** The saved report: joins a replay to the floor view, the charts and the controls. */

import { Chart } from "viewer/chart";
import { type Summary, showFigures, showNotice } from "viewer/figures";
import { FloorView } from "viewer/floor-view";
import { HEAT_GRADIENT, paintHeat } from "viewer/heat";
import { Legend } from "viewer/legend";
import { element, format } from "viewer/page";
import { Player } from "viewer/player";
import { Replay } from "viewer/replay";
import { IDLE, STATES } from "viewer/scene";
import { unpackTrace } from "viewer/trace";

const TILE_NAMES: Record<string, string | undefined> = {
  "#": "wall",
  S: "shelf slot",
  O: "empty slot",
  P: "station",
  C: "charger",
};

const summary = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
showFigures(summary);

const replay = new Replay(await unpackTrace(element("trace", HTMLScriptElement).text));
const canvas = element("floor", HTMLCanvasElement);
const detail = element("detail", HTMLElement);
const nextCells = new Int32Array(summary.robots);
const legend = new Legend(element("legend", HTMLElement));
const player = new Player(replay.lastStep, draw);
const view = new FloorView(canvas, replay.floor, () => player.redraw());
const charts = makeCharts();
let hovered: number | undefined;

describeRun();
bindLayers();
bindPointer();
bindKeys();
if (!matchMedia("(prefers-reduced-motion: reduce)").matches) player.toggle();

function draw(step: number, share: number): void {
  replay.seek(step);
  replay.lookAhead(nextCells);
  view.draw(replay.frame, nextCells, share);
  legend.update(replay.frame);
  for (const chart of charts) chart.draw(step + share);
  detail.textContent =
    view.selected !== undefined ? describeRobot(view.selected) : hovered !== undefined ? describeCell(hovered) : "";
  detail.hidden = !detail.textContent;
}

function describeRun(): void {
  const { width, height, tiles } = replay.floor;
  const count = (tile: string): string => format(tiles.split(tile).length - 1);
  element("subtitle", HTMLElement).textContent =
    `${width} × ${height} cells · Robots ${format(summary.robots)} · Shelves ${count("S")} · Stations ${count("P")}`;
  if (replay.lastStep < summary.steps)
    showNotice(`The replay and charts hold the first ${format(replay.lastStep)} steps; the figures, all.`);
}

function place(cell: number): string {
  return `(${cell % replay.floor.width}, ${Math.floor(cell / replay.floor.width)})`;
}

function describeRobot(robot: number): string {
  const { cells, states, shelves } = replay.frame;
  const work =
    states[robot] === IDLE ? "" : ` · task ${replay.taskId(robot) ?? "cancelled"} · shelf ${place(shelves[robot])}`;
  return `Robot ${replay.robotId(robot)} at ${place(cells[robot])} · ${STATES[states[robot]]}${work}`;
}

function describeCell(cell: number): string {
  const robot = replay.frame.cells.indexOf(cell);
  if (robot >= 0 && !view.heat) return describeRobot(robot);
  const wanted = replay.frame.wanted[cell] > 0 ? ` · tasks waiting ${replay.frame.wanted[cell]}` : "";
  const totals = `visits ${format(replay.traffic[cell])} · steps waited ${format(replay.waiting[cell])}`;
  return `${place(cell)} ${TILE_NAMES[replay.floor.tiles[cell]] ?? "floor"}${wanted} · ${totals}`;
}

function makeCharts(): Chart[] {
  const { samples } = replay;
  const steps = samples.map((sample) => sample.step);
  // Tasks finish in ones, so the rate is taken over a stretch of the run.
  const reach = Math.ceil(samples.length / 25);
  const rates = samples.map((_, index) => {
    const [from, to] = [samples[Math.max(0, index - reach)], samples[Math.min(samples.length - 1, index + reach)]];
    return (100 * (to.done - from.done)) / Math.max(1, to.step - from.step);
  });
  const states = STATES.map((name, state) => ({ colour: name, values: samples.map((sample) => sample.states[state]) }));
  const seek = (step: number): void => player.seek(step);
  return [
    new Chart(element("throughput", HTMLCanvasElement), steps, [{ colour: "accent", values: rates }], seek),
    new Chart(element("states", HTMLCanvasElement), steps, [...states.slice(1), states[IDLE]], seek),
  ];
}

function bindLayers(): void {
  const scale = element("scale", HTMLElement);
  scale.style.setProperty("--ramp", HEAT_GRADIENT);
  element("layers", HTMLElement).addEventListener("change", ({ target }) => {
    const layer = (target as HTMLInputElement).value;
    view.heat =
      layer === "none" ? undefined : paintHeat(replay.floor, layer === "traffic" ? replay.traffic : replay.waiting);
    scale.hidden = !view.heat;
    scale.textContent = `1 to ${format(view.heat?.peak ?? 0)}+ ${layer === "traffic" ? "visits" : "steps waited"} a cell, whole run`;
    player.redraw();
  });
}

function bindPointer(): void {
  let pressedAt = [0, 0];
  canvas.addEventListener("pointerdown", (event) => {
    pressedAt = [event.clientX, event.clientY];
  });
  canvas.addEventListener("click", (event) => {
    const wasDrag = Math.hypot(event.clientX - pressedAt[0], event.clientY - pressedAt[1]) > 4;
    if (wasDrag) return;
    const robot = replay.frame.cells.indexOf(view.camera.cellUnder(event) ?? -1);
    view.selected = robot >= 0 ? robot : undefined;
    player.redraw();
  });
  for (const type of ["pointermove", "pointerleave"] as const) {
    canvas.addEventListener(type, (event) => {
      hovered = type === "pointermove" ? view.camera.cellUnder(event) : undefined;
      player.redraw();
    });
  }
}

function bindKeys(): void {
  const actions: Record<string, () => void> = {
    " ": () => player.toggle(),
    ArrowLeft: () => player.stepBy(-1),
    ArrowRight: () => player.stepBy(1),
    "+": () => view.camera.zoom(1.5),
    "-": () => view.camera.zoom(1 / 1.5),
    "0": () => view.camera.fit(),
  };
  for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0" })) {
    element(id, HTMLButtonElement).addEventListener("click", actions[key]);
  }
  addEventListener("keydown", (event) => {
    // A focused control keeps the keys that it has a use for.
    const users = event.key === " " ? "button, select" : event.key.startsWith("Arrow") ? "input, select" : ":not(*)";
    const isTaken = event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches(users);
    if (isTaken || !(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]();
  });
}
