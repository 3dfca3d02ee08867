/** Joins a recording to the floor view, the charts and the controls. */

import { Chart, type ChartData } from "viewer/chart";
import { FloorView } from "viewer/floor-view";
import { HEAT_GRADIENT, paintHeat } from "viewer/heat";
import { Legend, type LegendEntry } from "viewer/legend";
import { element, format, make } from "viewer/page";
import { Player } from "viewer/player";
import type { Recording } from "viewer/scene";

export function present(replay: Recording, entries: LegendEntry[], chartData: ChartData[]): void {
  const canvas = element("floor", HTMLCanvasElement);
  const detail = element("detail", HTMLElement);
  const nextCells = new Int32Array(replay.frame.cells.length);
  const legend = new Legend(element("legend", HTMLElement), entries);
  const player = new Player(replay.lastStep, draw);
  const view = new FloorView(canvas, replay.floor, () => player.redraw());
  const charts = chartData.map((data) => addChart(data, player));
  let hovered: number | undefined;

  function draw(step: number, share: number): void {
    replay.seek(step);
    replay.lookAhead(nextCells);
    view.draw(replay.frame, nextCells, share);
    legend.update(replay.frame);
    for (const chart of charts) chart.draw(step + share);
    detail.textContent = describe();
    detail.hidden = !detail.textContent;
  }

  function describe(): string {
    if (view.selected !== undefined) return replay.describeRobot(view.selected);
    if (hovered === undefined) return "";
    const robot = replay.frame.cells.indexOf(hovered);
    if (robot >= 0 && !view.heat) return replay.describeRobot(robot);
    return `${replay.describeCell(hovered)} · visits ${format(replay.traffic[hovered])} · steps waited ${format(replay.waiting[hovered])}`;
  }

  for (const type of ["pointermove", "pointerleave"] as const) {
    canvas.addEventListener(type, (event) => {
      hovered = type === "pointermove" ? view.camera.cellUnder(event) : undefined;
      player.redraw();
    });
  }
  bindSelection(canvas, replay, view, player);
  bindLayers(replay, view, player);
  bindKeys(view, player);
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) player.toggle();
}

function addChart(data: ChartData, player: Player): Chart {
  const canvas = document.createElement("canvas");
  const figure = make("figure", make("figcaption", data.title, make("span", data.note)), canvas);
  figure.className = "card";
  element("charts", HTMLElement).append(figure);
  return new Chart(canvas, data, (step) => player.seek(step));
}

function bindSelection(canvas: HTMLCanvasElement, replay: Recording, view: FloorView, player: Player): void {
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
}

function bindLayers(replay: Recording, view: FloorView, player: Player): void {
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

function bindKeys(view: FloorView, player: Player): void {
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
