/** Draws throughput against the size of the fleet, a curve for each case of a sweep. */

import { ticks } from "viewer/shared/chart";
import { colour, density, format, pen } from "viewer/shared/page";

export interface Size {
  robots: number;
  throughput: number;
  low: number | null;
  high: number | null;
  onTime?: number;
  robotUse: number;
  stationUse: number;
  stationQueue: number;
  chargerUse: number;
}

export interface Case {
  label: string;
  sizes: Size[];
  target: number | null;
  needed: number | null;
  levelsOffAt: number | null;
  limit: string | null;
  findings: string[];
}

const COLOURS = ["returning", "delivering", "picking", "zone", "fetching", "fault", "idle"];
const [LEFT, TOP, RIGHT, BOTTOM] = [48, 14, 16, 38];

export function caseColour(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** Dashes tell curves apart once the colours come round again. */
export function isDashed(index: number): boolean {
  return index >= COLOURS.length;
}

export function drawCurves(canvas: HTMLCanvasElement, cases: Case[]): void {
  const context = pen(canvas);
  const { clientWidth: width, clientHeight: height } = canvas;
  const [all, { target }] = [cases.flatMap((one) => one.sizes), cases[0]];
  const most = Math.max(...all.map((size) => size.robots));
  // Few seeds give intervals so wide that they would flatten the curves.
  const peak =
    1.05 *
    Math.max(1, target ?? 0, ...all.map((size) => Math.min(size.high ?? size.throughput, 1.5 * size.throughput)));
  const x = (robots: number): number => LEFT + (robots / most) * (width - LEFT - RIGHT);
  const y = (value: number): number => height - BOTTOM - (Math.max(0, value) / peak) * (height - TOP - BOTTOM);

  function drawAxes(): void {
    Object.assign(context, { font: "12px system-ui, sans-serif", textBaseline: "middle", textAlign: "right" });
    for (const value of ticks(0, peak, 7)) {
      context.fillStyle = colour("line");
      context.fillRect(LEFT, y(value), width - LEFT - RIGHT, 1);
      context.fillStyle = colour("muted");
      context.fillText(format(value), LEFT - 6, y(value));
    }
    context.textAlign = "center";
    for (const robots of ticks(0, most, width / 70)) context.fillText(format(robots), x(robots), height - BOTTOM + 12);
    context.fillText("robots", x(most / 2), height - 8);
  }

  function drawTarget(value: number): void {
    context.fillStyle = colour("text");
    for (let at = LEFT; at < width - RIGHT; at += 10) context.fillRect(at, y(value), 5, 1);
    context.textAlign = "left";
    context.fillText(`target ${format(value)}`, LEFT + 4, y(value) - 9);
  }

  function drawCurve({ sizes, levelsOffAt }: Case, index: number): void {
    context.fillStyle = context.strokeStyle = colour(caseColour(index));
    context.beginPath();
    for (const size of sizes) context.lineTo(x(size.robots), y(size.high ?? size.throughput));
    for (const size of sizes.toReversed()) context.lineTo(x(size.robots), y(size.low ?? size.throughput));
    context.globalAlpha = 0.2;
    context.fill();
    Object.assign(context, { globalAlpha: 1, lineWidth: 2 });
    context.setLineDash(isDashed(index) ? [6, 4] : []);
    context.beginPath();
    for (const size of sizes) context.lineTo(x(size.robots), y(size.throughput));
    context.stroke();
    context.setLineDash([]);
    for (const size of sizes) {
      dot(size, 3.5);
      context.fill();
      dot(size, 9);
      if (size.robots === levelsOffAt) context.stroke();
    }
  }

  function dot({ robots, throughput }: Size, radius: number): void {
    context.beginPath();
    context.arc(x(robots), y(throughput), radius, 0, 2 * Math.PI);
  }

  context.reset();
  context.scale(density(), density());
  drawAxes();
  if (target !== null) drawTarget(target);
  cases.forEach(drawCurve);
}
