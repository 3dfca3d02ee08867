/** What the console always has: the view, the clock, the alarms, the lists of robots and tasks, and the chart. */

import { bindAlarms } from "viewer/console/alarms";
import { call, type Figures } from "viewer/console/api";
import { keepFresh } from "viewer/console/connection";
import { bindStopButton, labelStopButton } from "viewer/console/incidents";
import type { Live } from "viewer/console/live";
import { figuresOf } from "viewer/console/live-figures";
import { bindRobotList } from "viewer/console/robot-list";
import { attempt, showBroker } from "viewer/console/status";
import { refreshLists } from "viewer/console/task-lists";
import { legendOf } from "viewer/floor/legend";
import { Stage } from "viewer/floor/stage";
import { Chart, type ChartData, type Progress, perHour, rates } from "viewer/shared/chart";
import { showFigures } from "viewer/shared/figures";
import { element, format, formatTime } from "viewer/shared/page";

const SPEEDS = [1, 2, 5, 10, 30, 100];

export class Dashboard {
  readonly stage: Stage;

  readonly #live: Live;
  readonly #speed = element("speed", HTMLSelectElement);
  readonly #refreshers: (() => void)[] = [];
  #isFrameDue = false;
  #rate = 0;

  constructor(live: Live, hasStock: boolean) {
    const { tick } = live;
    const work = hasStock ? "orders and tasks" : "tasks";
    const chartOf = (samples: Progress): ChartData =>
      tick ? perHour(samples, tick, `${work} an hour`) : rates(samples, 100, `${work} per 100 steps`);
    this.#live = live;
    this.stage = new Stage(live, legendOf(live.floor), () => this.redraw());
    const chart = new Chart(chartOf([]), undefined, tick);
    this.#bindClock();
    bindStopButton(live, this.stage);
    this.keepFresh(() => refreshLists(live.figures), 400);
    this.keepFresh(bindAlarms(live, this.stage), 400);
    this.keepFresh(bindRobotList(live, this.stage), 250);
    this.keepFresh(async () => this.#plot(chart, chartOf(await call("GET", "history"))), 1000);
    for (const type of ["click", "change", "keydown", "input"])
      addEventListener(type, () => setTimeout(() => this.#refresh()));
  }

  /** Runs a request after each frame and each input, with a pause in between. */
  keepFresh(request: () => Promise<void>, milliseconds: number): void {
    this.#refreshers.push(keepFresh(request, milliseconds));
  }

  /** Shows the frame that the fleet has just taken. */
  show(figures: Figures): void {
    showFigures(figuresOf(figures, this.#rate, this.#live.hasShelves));
    showBroker(figures.broker);
    element("play", HTMLElement).textContent = figures.paused ? "Play" : "Pause";
    element("clock", HTMLElement).textContent =
      figures.seconds === null ? `Step ${format(figures.step)}` : formatTime(figures.seconds);
    this.#showSpeed(figures.speed);
    this.redraw();
    this.#refresh();
  }

  redraw(): void {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    requestAnimationFrame(() => {
      this.#isFrameDue = false;
      if (!this.#live.figures) return;
      const isGliding = this.#live.share < 1;
      this.stage.draw(this.#live.poses);
      labelStopButton(this.#live, this.stage);
      if (isGliding) this.redraw();
    });
  }

  #refresh(): void {
    for (const markStale of this.#refreshers) markStale();
  }

  #plot(chart: Chart, data: ChartData): void {
    this.#rate = data.series[0].values.at(-1) ?? 0;
    chart.show(data);
    chart.draw(data.steps.at(-1) ?? 0);
  }

  #showSpeed(now: number): void {
    const [speed, tick] = [this.#speed, this.#live.tick];
    if (speed.dataset.shown === String(now)) return;
    speed.dataset.shown = String(now);
    const label = (steps: number): string =>
      tick ? `${Number((steps * tick).toFixed(2))} × real time` : `${steps} steps/s`;
    const offered = SPEEDS.map((value) => value / (tick ?? 1)).filter((steps) => label(steps) !== label(now));
    const speeds = [...offered, now].sort((first, second) => first - second);
    speed.replaceChildren(...speeds.map((steps) => new Option(label(steps), String(steps))));
    speed.value = String(now);
  }

  #bindClock(): void {
    const send = (method: string, path: string, body?: object): Promise<void> =>
      attempt(() => call(method, path, body).then(() => undefined));
    const toggle = (): Promise<void> => send("PATCH", "clock", { paused: !this.#live.figures?.paused });
    const step = (): Promise<void> => send("POST", "clock/step");
    element("play", HTMLElement).addEventListener("click", toggle);
    element("step", HTMLElement).addEventListener("click", step);
    this.#speed.addEventListener("change", () => send("PATCH", "clock", { speed: Number(this.#speed.value) }));
    Object.assign(this.stage.keys, { " ": toggle, ArrowRight: step });
  }
}
