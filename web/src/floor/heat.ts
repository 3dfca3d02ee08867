import type { Floor } from "viewer/floor/scene";
import { pen } from "viewer/shared/page";

const RAMP = [
  [254, 227, 145],
  [250, 148, 72],
  [214, 58, 80],
  [110, 22, 110],
];

export const HEAT_GRADIENT = `linear-gradient(to right, ${RAMP.map((stop) => `rgb(${stop.join()})`).join()})`;

export interface HeatMap {
  /** A pixel a cell. */
  image: HTMLCanvasElement;
  /** The count at which the colours end. */
  peak: number;
}

export function paintHeat(floor: Floor, counts: Uint32Array): HeatMap {
  // A few extreme cells would otherwise leave all the rest one colour.
  const sorted = counts.filter((count) => count > 0).toSorted();
  const peak = sorted[Math.floor(sorted.length * 0.99)] ?? 1;
  const pixels = new ImageData(floor.width, floor.height);
  counts.forEach((count, cell) => {
    if (count === 0) return;
    const share = Math.min(1, count / peak);
    const stop = Math.min(RAMP.length - 2, Math.floor(share * (RAMP.length - 1)));
    const blend = share * (RAMP.length - 1) - stop;
    pixels.data.set(
      RAMP[stop].map((low, channel) => low + blend * (RAMP[stop + 1][channel] - low)),
      cell * 4,
    );
    pixels.data[cell * 4 + 3] = Math.min(235, 70 + 700 * share);
  });
  const image = Object.assign(document.createElement("canvas"), { width: floor.width, height: floor.height });
  pen(image).putImageData(pixels, 0, 0);
  return { image, peak };
}
