import { FloorView } from "viewer/floor-view";
import { HEAT_GRADIENT, paintHeat } from "viewer/heat";
import { Legend, type LegendEntry } from "viewer/legend";
import { element, format } from "viewer/page";
import type { Poses, Subject } from "viewer/scene";

const PAN_PIXELS = 80;

/** The floor view with what surrounds it in every page: legend, hover, selection, heat maps, zoom and keys. */
export class Stage {
  readonly view: FloorView;
  /** What keys do. A page adds its own. */
  readonly keys: Record<string, () => void>;
  /** Called for a click on a cell without a robot. */
  cellClicked: ((cell: number) => void) | undefined;

  readonly #subject: Subject;
  readonly #redraw: () => void;
  readonly #legend: Legend;
  readonly #detail = element("detail", HTMLElement);
  #hovered: number | undefined;

  constructor(subject: Subject, entries: LegendEntry[], redraw: () => void) {
    const canvas = element("floor", HTMLCanvasElement);
    this.#subject = subject;
    this.#redraw = redraw;
    this.#legend = new Legend(element("legend", HTMLElement), entries);
    this.view = new FloorView(canvas, subject.floor, redraw);
    const { camera } = this.view;
    this.keys = {
      "+": () => camera.zoom(1.5),
      "-": () => camera.zoom(1 / 1.5),
      "0": () => camera.fit(),
      "Shift+ArrowLeft": () => camera.pan(-PAN_PIXELS, 0),
      "Shift+ArrowRight": () => camera.pan(PAN_PIXELS, 0),
      "Shift+ArrowUp": () => camera.pan(0, -PAN_PIXELS),
      "Shift+ArrowDown": () => camera.pan(0, PAN_PIXELS),
      r: () => this.#select(((this.view.selected ?? -1) + 1) % subject.frame.cells.length),
      Escape: () => this.#select(undefined),
    };
    this.#bindPointer(canvas);
    this.#bindKeys();
    element("layers", HTMLElement).addEventListener("change", () => this.showLayer());
  }

  get layer(): string {
    return document.querySelector<HTMLInputElement>("#layers :checked")?.value ?? "none";
  }

  draw(poses: Poses): void {
    this.view.draw(this.#subject.frame, poses);
    this.#legend.update(this.#subject.frame);
    this.#detail.textContent = this.#describe();
    this.#detail.hidden = !this.#detail.textContent;
  }

  showLayer(): void {
    const { layer, view } = this;
    const { floor, traffic, waiting } = this.#subject;
    const scale = element("scale", HTMLElement);
    view.heat = layer === "none" ? undefined : paintHeat(floor, layer === "traffic" ? traffic : waiting);
    const peak = view.heat?.peak ?? 0;
    const range = layer === "traffic" ? `1 to ${format(peak)}+ visits` : `Up to ${this.#duration(peak, "+")} waited`;
    scale.style.setProperty("--ramp", HEAT_GRADIENT);
    scale.hidden = !view.heat;
    scale.textContent = `${range} a cell, whole run`;
    this.#redraw();
  }

  #duration(steps: number, mark = ""): string {
    const { tick } = this.#subject;
    return tick ? `${format(steps * tick)}${mark} s` : `${format(steps)}${mark} steps`;
  }

  #select(robot: number | undefined): void {
    [this.view.selected, this.view.route] = [robot, []];
    this.#redraw();
  }

  #describe(): string {
    const [subject, cell, { selected, heat }] = [this.#subject, this.#hovered, this.view];
    if (selected !== undefined) return subject.describeRobot(selected);
    if (cell === undefined) return "";
    if (heat)
      return `${subject.describeCell(cell)} · visits ${format(subject.traffic[cell])} · waited ${this.#duration(subject.waiting[cell])}`;
    const robot = subject.frame.cells.indexOf(cell);
    return robot >= 0 ? subject.describeRobot(robot) : subject.describeCell(cell);
  }

  #bindPointer(canvas: HTMLCanvasElement): void {
    let pressedAt = [0, 0];
    for (const type of ["pointermove", "pointerleave"] as const) {
      canvas.addEventListener(type, (event) => {
        this.#hovered = type === "pointermove" ? this.view.camera.cellUnder(event) : undefined;
        this.#redraw();
      });
    }
    canvas.addEventListener("pointerdown", (event) => {
      pressedAt = [event.clientX, event.clientY];
    });
    canvas.addEventListener("click", (event) => {
      const wasDrag = Math.hypot(event.clientX - pressedAt[0], event.clientY - pressedAt[1]) > 4;
      if (wasDrag) return;
      const cell = this.view.camera.cellUnder(event) ?? -1;
      const robot = this.#subject.frame.cells.indexOf(cell);
      // A second click reaches the shelf over a robot.
      const isNew = robot >= 0 && robot !== this.view.selected;
      this.#select(isNew ? robot : undefined);
      if (!isNew && cell >= 0) this.cellClicked?.(cell);
    });
  }

  #bindKeys(): void {
    for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0" }))
      element(id, HTMLButtonElement).addEventListener("click", this.keys[key]);
    addEventListener("keydown", (event) => {
      const isArrow = event.key.startsWith("Arrow");
      const key = isArrow && event.shiftKey ? `Shift+${event.key}` : event.key;
      // A focused control keeps the keys that it has a use for.
      const users = key === " " ? "button, select" : isArrow ? "input, select" : ":not(*)";
      const isTaken = event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches(users);
      if (isTaken || document.querySelector("dialog[open]") || !Object.hasOwn(this.keys, key)) return;
      event.preventDefault();
      this.keys[key]();
    });
  }
}
