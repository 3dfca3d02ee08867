import { legendItem } from "viewer/shared/figures";
import { colour, density, element, format, formatTime, keepFitted, make, pen } from "viewer/shared/page";
import { DAY, type WallClock } from "viewer/shared/wall-clock";

export interface Series {
  colour: string;
  values: number[];
  /** What its colour stands for, in the chart's legend. */
  label?: string;
  /** Whether it is a line over a pale area. */
  isLine?: boolean;
}

export interface ChartData {
  title: string;
  note: string;
  steps: number[];
  series: Series[];
}

const LEFT = 48;
const TOP = 8;
const RIGHT = 4;
const BOTTOM = 17;
/** The seconds between the marks of an axis of time. */
const TIME_GAPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const PALE = 0.1;

/** Stacked areas over the steps of a run, with a line at the present step. Pressing on it picks a step. */
export class Chart {
  readonly #canvas: HTMLCanvasElement;
  readonly #plot = document.createElement("canvas");
  readonly #tick: number | undefined;
  readonly #clock: WallClock | undefined;
  #steps: number[] = [];
  #series: Series[] = [];
  #firstStep = 0;
  #lastStep = 1;
  #now = 0;

  /** With the seconds that a step lasts, the axis shows time; with a clock too, the time of day. */
  constructor(data: ChartData, pickStep?: (step: number) => void, tick?: number, clock?: WallClock) {
    const canvas = document.createElement("canvas");
    const figure = make("figure", make("figcaption", data.title, make("span", data.note)), canvas);
    figure.append(...legendOf(data.series));
    figure.className = "card";
    element("charts", HTMLElement).append(figure);
    this.#canvas = canvas;
    this.#tick = tick;
    this.#clock = clock;
    this.show(data);
    keepFitted(canvas, () => {
      this.#paintPlot();
      this.draw(this.#now);
    });
    const pick = ({ offsetX }: MouseEvent): void =>
      pickStep?.(Math.round(((offsetX - LEFT) / (canvas.clientWidth - LEFT - RIGHT)) * this.#lastStep));
    canvas.addEventListener("click", pick);
    canvas.addEventListener("pointermove", (event) => {
      // A finger that moves up or down scrolls the page.
      const isScrolling = event.pointerType === "touch" && Math.abs(event.movementY) >= Math.abs(event.movementX);
      if (event.buttons && !isScrolling) pick(event);
    });
  }

  show({ steps, series }: Pick<ChartData, "steps" | "series">): void {
    [this.#steps, this.#series, this.#firstStep] = [steps, series, steps[0] ?? 0];
    this.#lastStep = Math.max(this.#firstStep + 1, steps.at(-1) ?? 0);
    this.#paintPlot();
  }

  draw(now: number): void {
    this.#now = now;
    const context = pen(this.#canvas);
    context.reset();
    context.drawImage(this.#plot, 0, 0);
    context.scale(density(), density());
    context.fillStyle = colour("text");
    context.fillRect(this.#x(now) - 0.75, TOP - 3, 1.5, this.#canvas.clientHeight - TOP - BOTTOM + 3);
  }

  #x(step: number): number {
    return (
      LEFT + ((step - this.#firstStep) / (this.#lastStep - this.#firstStep)) * (this.#canvas.clientWidth - LEFT - RIGHT)
    );
  }

  #marks(most: number): [step: number, label: string][] {
    const tick = this.#tick;
    if (!tick) return ticks(this.#firstStep, this.#lastStep, most).map((step) => [step, format(step)]);
    const start = this.#firstStep * tick;
    const seconds = this.#lastStep * tick - start;
    const gap = TIME_GAPS.find((gap) => gap * most >= seconds) ?? DAY * Math.ceil(seconds / Math.max(1, most) / DAY);
    const clock = this.#clock;
    if (!clock) return multiples(gap, start, start + seconds).map((time) => [time / tick, formatTime(time)]);
    return multiples(gap, clock.offset + start, clock.offset + start + seconds).map((sinceMidnight) => {
      const time = sinceMidnight - clock.offset;
      return [time / tick, time > 0 && sinceMidnight % DAY === 0 ? clock.day(time) : clock.time(time, gap < 60)];
    });
  }

  #paintPlot(): void {
    [this.#plot.width, this.#plot.height] = [this.#canvas.width, this.#canvas.height];
    const context = pen(this.#plot);
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const totals = this.#steps.map((_, index) => this.#series.reduce((sum, { values }) => sum + values[index], 0));
    const peak = Math.max(1, ...totals);
    const y = (value: number): number => height - BOTTOM - (value / peak) * (height - TOP - BOTTOM);
    context.scale(density(), density());
    context.font = "11px system-ui, sans-serif";
    context.textBaseline = "middle";
    context.textAlign = "right";
    for (const value of ticks(0, peak, 3)) {
      context.fillStyle = colour("line");
      context.fillRect(LEFT, y(value), width - LEFT - RIGHT, 1);
      context.fillStyle = colour("muted");
      context.fillText(format(value), LEFT - 6, y(value));
    }
    context.textAlign = "center";
    for (const [step, label] of this.#marks(width / 80)) {
      if (this.#x(step) + context.measureText(label).width / 2 < width)
        context.fillText(label, this.#x(step), height - 6);
    }
    context.lineJoin = "round";
    // From the top down, each area covering the foot of the one before.
    for (const series of this.#series.toReversed()) {
      const top = new Path2D();
      context.beginPath();
      context.moveTo(LEFT, y(0));
      this.#steps.forEach((step, index) => {
        context.lineTo(this.#x(step), y(totals[index]));
        top.lineTo(this.#x(step), y(totals[index]));
        totals[index] -= series.values[index];
      });
      context.lineTo(this.#x(this.#lastStep), y(0));
      context.fillStyle = context.strokeStyle = colour(series.colour);
      context.globalAlpha = series.isLine ? PALE : 1;
      context.fill();
      context.globalAlpha = 1;
      if (series.isLine) context.stroke(top);
    }
  }
}

function legendOf(series: Series[]): HTMLElement[] {
  const items = series.flatMap(({ label, colour, values }) =>
    label && values.some((value) => value > 0) ? [legendItem({ label, background: `var(--${colour})` })] : [],
  );
  return items.length > 0 ? [Object.assign(make("ul", ...items), { className: "legend" })] : [];
}

/** A figure that is no state of a robot, and so takes none of their colours. */
export function plainSeries(values: number[]): Series {
  return { colour: "text", values, isLine: true };
}

export type Progress = { step: number; done: number }[];

export function throughput(samples: Progress): ChartData {
  return rates(samples, 100, "tasks per 100 steps");
}

export function perHour(samples: Progress, tick: number, note: string): ChartData {
  return rates(samples, 3600 / tick, note);
}

/** What is done in some number of steps. Things finish in ones, so each rate is taken over a stretch. */
export function rates(samples: Progress, perSteps: number, note: string): ChartData {
  const reach = Math.max(4, Math.ceil(samples.length / 25));
  const values = samples.map((_, index) => {
    const [from, to] = [samples[Math.max(0, index - reach)], samples[Math.min(samples.length - 1, index + reach)]];
    return (perSteps * (to.done - from.done)) / Math.max(1, to.step - from.step);
  });
  const steps = samples.map((sample) => sample.step);
  return { title: "Throughput", note, steps, series: [plainSeries(values)] };
}

/** Round numbers from `start` up to `end`, at most about `most` of them. */
export function ticks(start: number, end: number, most: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10((end - start) / Math.max(1, most))));
  const gap = power * ([1, 2, 5].find((factor) => factor * power * most >= end - start) ?? 10);
  return multiples(gap, start, end);
}

function multiples(gap: number, start: number, end: number): number[] {
  const first = Math.ceil(start / gap);
  return Array.from({ length: Math.floor(end / gap) - first + 1 }, (_, index) => (first + index) * gap);
}
