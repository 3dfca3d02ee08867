import { colour, density, element, format, formatTime, keepFitted, make, pen } from "viewer/shared/page";

export interface Series {
  colour: string;
  values: number[];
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
const TIME_GAPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];

/** Stacked areas over the steps of a run, with a line at the present step. Pressing on it picks a step. */
export class Chart {
  readonly #canvas: HTMLCanvasElement;
  readonly #plot = document.createElement("canvas");
  readonly #tick: number | undefined;
  #steps: number[] = [];
  #series: Series[] = [];
  #firstStep = 0;
  #lastStep = 1;
  #now = 0;

  /** With the seconds that a step lasts, the axis shows time. */
  constructor(data: ChartData, pickStep?: (step: number) => void, tick?: number) {
    const canvas = document.createElement("canvas");
    const figure = make("figure", make("figcaption", data.title, make("span", data.note)), canvas);
    figure.className = "card";
    element("charts", HTMLElement).append(figure);
    this.#canvas = canvas;
    this.#tick = tick;
    this.show(data);
    keepFitted(canvas, () => {
      this.#paintPlot();
      this.draw(this.#now);
    });
    const pick = (event: PointerEvent): void => {
      if (event.buttons)
        pickStep?.(Math.round(((event.offsetX - LEFT) / (canvas.clientWidth - LEFT - RIGHT)) * this.#lastStep));
    };
    canvas.addEventListener("pointerdown", pick);
    canvas.addEventListener("pointermove", pick);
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
    const gap = TIME_GAPS.find((gap) => gap * most >= seconds) ?? 3600 * Math.ceil(seconds / Math.max(1, most) / 3600);
    return multiples(gap, start, start + seconds).map((time) => [time / tick, formatTime(time)]);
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
    // From the top down, each area covering the foot of the one before.
    for (const series of this.#series.toReversed()) {
      context.beginPath();
      context.moveTo(LEFT, y(0));
      this.#steps.forEach((step, index) => {
        context.lineTo(this.#x(step), y(totals[index]));
        totals[index] -= series.values[index];
      });
      context.lineTo(this.#x(this.#lastStep), y(0));
      context.fillStyle = colour(series.colour);
      context.fill();
    }
  }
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
  return { title: "Throughput", note, steps, series: [{ colour: "accent", values }] };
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
