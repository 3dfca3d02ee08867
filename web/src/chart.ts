import { colour, format, keepFitted, pen } from "viewer/page";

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

const LEFT = 40;
const TOP = 8;
const RIGHT = 4;
const BOTTOM = 17;

/** Stacked areas over the steps of a run, with a line at the present step. Pressing on it picks a step. */
export class Chart {
  readonly #canvas: HTMLCanvasElement;
  readonly #plot = document.createElement("canvas");
  readonly #steps: number[];
  readonly #series: Series[];
  readonly #lastStep: number;
  #now = 0;

  constructor(canvas: HTMLCanvasElement, { steps, series }: ChartData, pickStep: (step: number) => void) {
    this.#canvas = canvas;
    this.#steps = steps;
    this.#series = series;
    this.#lastStep = Math.max(1, steps.at(-1) ?? 0);
    keepFitted(canvas, () => {
      this.#paintPlot();
      this.draw(this.#now);
    });
    const pick = (event: PointerEvent): void => {
      if (event.buttons)
        pickStep(Math.round(((event.offsetX - LEFT) / (canvas.clientWidth - LEFT - RIGHT)) * this.#lastStep));
    };
    canvas.addEventListener("pointerdown", pick);
    canvas.addEventListener("pointermove", pick);
  }

  draw(now: number): void {
    this.#now = now;
    const context = pen(this.#canvas);
    context.reset();
    context.drawImage(this.#plot, 0, 0);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.fillStyle = colour("text");
    context.fillRect(this.#x(now) - 0.75, TOP - 3, 1.5, this.#canvas.clientHeight - TOP - BOTTOM + 3);
  }

  #x(step: number): number {
    return LEFT + (step / this.#lastStep) * (this.#canvas.clientWidth - LEFT - RIGHT);
  }

  #paintPlot(): void {
    [this.#plot.width, this.#plot.height] = [this.#canvas.width, this.#canvas.height];
    const context = pen(this.#plot);
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const totals = this.#steps.map((_, index) => this.#series.reduce((sum, { values }) => sum + values[index], 0));
    const peak = Math.max(1, ...totals);
    const y = (value: number): number => height - BOTTOM - (value / peak) * (height - TOP - BOTTOM);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = "11px system-ui, sans-serif";
    context.textBaseline = "middle";
    context.textAlign = "right";
    for (const value of ticks(peak, 3)) {
      context.fillStyle = colour("line");
      context.fillRect(LEFT, y(value), width - LEFT - RIGHT, 1);
      context.fillStyle = colour("muted");
      context.fillText(format(value), LEFT - 6, y(value));
    }
    context.textAlign = "center";
    for (const step of ticks(this.#lastStep, width / 80)) {
      if (this.#x(step) < width - 16) context.fillText(format(step), this.#x(step), height - 6);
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

/** Round numbers from 0 up to `end`, at most about `most` of them. */
function ticks(end: number, most: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(end / most)));
  const gap = power * ([1, 2, 5].find((factor) => factor * power * most >= end) ?? 10);
  return Array.from({ length: Math.floor(end / gap) + 1 }, (_, index) => index * gap);
}
