import { FloorView } from "viewer/floor/floor-view";
import { HEAT_GRADIENT, paintHeat } from "viewer/floor/heat";
import { Legend, type LegendEntry } from "viewer/floor/legend";
import type { Poses, Subject } from "viewer/floor/scene";
import { density, element, format } from "viewer/shared/page";

const PAN_PIXELS = 80;
/** In screen pixels: the side of a cell after closing in on a robot or a place. */
const CLOSE_CELL = 20;

/** The floor view with what surrounds it in every page: legend, hover, selection, following, heat maps, zoom and keys. */
export class Stage {
  readonly view: FloorView;
  /** What keys do. A page adds its own. */
  readonly keys: Record<string, () => void>;
  /** Called for a click on a cell without a robot. */
  cellClicked: ((cell: number, event: MouseEvent) => void) | undefined;

  readonly #subject: Subject;
  readonly #redraw: () => void;
  readonly #legend: Legend;
  readonly #canvas = element("floor", HTMLCanvasElement);
  readonly #detail = element("detail", HTMLElement);
  readonly #followButton = element("follow", HTMLButtonElement);
  #pointer: PointerEvent | undefined;
  #isFollowing = false;
  #isTouched = false;
  /** Whether a pointer, and not the Tab key, put the focus where it is. */
  #isFocusByPointer = false;

  constructor(subject: Subject, entries: LegendEntry[], redraw: () => void) {
    this.#subject = subject;
    this.#redraw = redraw;
    this.#legend = new Legend(element("legend", HTMLElement), entries, subject.types);
    this.view = new FloorView(this.#canvas, subject, redraw);
    const { camera } = this.view;
    camera.movedAway = () => this.#setFollowing(false);
    this.keys = {
      "+": () => camera.zoom(1.5),
      "-": () => camera.zoom(1 / 1.5),
      "0": () => this.#showAll(),
      "Shift+ArrowLeft": () => camera.pan(-PAN_PIXELS, 0),
      "Shift+ArrowRight": () => camera.pan(PAN_PIXELS, 0),
      "Shift+ArrowUp": () => camera.pan(0, -PAN_PIXELS),
      "Shift+ArrowDown": () => camera.pan(0, PAN_PIXELS),
      r: () => this.follow(((this.view.selected ?? -1) + 1) % subject.frame.cells.length),
      Escape: () => this.#select(undefined),
    };
    this.#bindPointer(this.#canvas);
    this.#bindKeys();
    this.#followButton.addEventListener("click", () => {
      if (this.#isFollowing) this.#setFollowing(false);
      else if (this.view.selected !== undefined) this.follow(this.view.selected);
    });
    element("layers", HTMLElement).addEventListener("change", () => this.showLayer());
  }

  get layer(): string {
    return document.querySelector<HTMLInputElement>("#layers :checked")?.value ?? "none";
  }

  /** Chooses a robot, comes close enough to see it well, and keeps it in view. */
  follow(robot: number): void {
    const { camera, showsCells } = this.view;
    this.#select(robot);
    this.#setFollowing(true);
    if (!showsCells) camera.zoom(CLOSE_CELL / camera.cellPixels);
  }

  /** Scrolls the page to the floor. */
  reveal(): void {
    this.#canvas.scrollIntoView({ block: "nearest" });
  }

  draw(poses: Poses): void {
    const { camera, selected } = this.view;
    if (this.#isFollowing && selected !== undefined) camera.centreOn(poses.x(selected), poses.y(selected));
    this.view.draw(this.#subject.frame, poses);
    this.#canvas.style.touchAction = camera.showsAllRows ? "pan-y" : "none";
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
    const area = floor.site ? `square of ${format(floor.site.cellSize, 1)} m` : "cell";
    scale.textContent = `${range} a ${area}, whole run`;
    this.#redraw();
  }

  #duration(steps: number, mark = ""): string {
    const { tick } = this.#subject;
    return tick ? `${format(steps * tick)}${mark} s` : `${format(steps)}${mark} steps`;
  }

  #select(robot: number | undefined): void {
    this.view.selected = robot;
    this.view.route = [];
    this.view.tapped = undefined;
    this.#followButton.disabled = robot === undefined;
    this.#setFollowing(false);
    this.#redraw();
  }

  #setFollowing(isFollowing: boolean): void {
    this.#isFollowing = isFollowing;
    this.#followButton.ariaPressed = String(isFollowing);
  }

  #showAll(): void {
    this.#setFollowing(false);
    this.view.camera.fit();
  }

  #describe(): string {
    const subject = this.#subject;
    const { selected, heat, camera, tapped } = this.view;
    if (selected !== undefined) return subject.describeRobot(selected);
    const point = this.#pointer ? camera.pointUnder(this.#pointer) : tapped;
    const cell = point && camera.cellAt(point);
    if (!point || cell === undefined) return "";
    const spot = subject.describeCell(cell, { x: point.x - 0.5, y: point.y - 0.5 });
    if (heat) {
      const waited = this.#duration(subject.waiting[cell]);
      return `${spot} · visits ${format(subject.traffic[cell])} · waited ${waited}`;
    }
    const robot = this.#pointer && this.view.robotUnder(this.#pointer);
    return robot === undefined ? spot : subject.describeRobot(robot);
  }

  #bindPointer(canvas: HTMLCanvasElement): void {
    for (const type of ["pointermove", "pointerleave"] as const) {
      canvas.addEventListener(type, (event) => {
        this.#pointer = type === "pointermove" ? event : undefined;
        this.#redraw();
      });
    }
    canvas.addEventListener("pointerdown", (event) => {
      this.#isTouched = event.pointerType !== "mouse";
    });
    canvas.addEventListener("click", (event) => {
      if (this.view.camera.gesture === "click") this.#click(event);
    });
  }

  #click(event: MouseEvent): void {
    const { camera, selected, showsCells } = this.view;
    const robot = this.view.robotUnder(event);
    // A second click reaches the shelf over a robot.
    const isNew = robot !== undefined && robot !== selected;
    this.#select(isNew ? robot : undefined);
    const cell = camera.cellUnder(event);
    if (isNew || cell === undefined) return;
    // A finger cannot rest over a place as a mouse does.
    if (!this.cellClicked) this.view.tapped = this.#isTouched ? camera.pointUnder(event) : undefined;
    else if (showsCells) this.cellClicked(cell, event);
    else camera.zoom(CLOSE_CELL / camera.cellPixels, event.offsetX * density(), event.offsetY * density());
  }

  #bindKeys(): void {
    for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0" }))
      element(id, HTMLButtonElement).addEventListener("click", this.keys[key]);
    addEventListener("pointerdown", () => {
      this.#isFocusByPointer = true;
    });
    addEventListener("keydown", (event) => this.#press(event));
  }

  #press(event: KeyboardEvent): void {
    if (event.key === "Tab") this.#isFocusByPointer = false;
    const isArrow = event.key.startsWith("Arrow");
    const key = isArrow && event.shiftKey ? `Shift+${event.key}` : event.key;
    const control = event.target as HTMLElement;
    const isTaken = event.ctrlKey || event.metaKey || event.altKey || control.matches("[type=search]");
    if (isTaken || document.querySelector("dialog[open]") || !Object.hasOwn(this.keys, key)) return;
    if ((key === " " && control.matches("button, select")) || (isArrow && control.matches("input, select"))) {
      // Someone who goes from control to control by keyboard needs these keys for them.
      if (!this.#isFocusByPointer) return;
      control.blur();
    }
    event.preventDefault();
    this.keys[key]();
  }
}
