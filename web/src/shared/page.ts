/** Small helpers for the document. */

export function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Makes an element. Strings become text and never markup, as ids come from users. */
export function make(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function format(value: number, decimals = 0): string {
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Seconds as h:mm:ss. */
export function formatTime(seconds: number): string {
  // A multiple of the tick may fall just short of a whole second.
  const whole = Math.floor(seconds + 1e-6);
  const twoDigits = (value: number): string => String(value % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${twoDigits(Math.floor(whole / 60))}:${twoDigits(whole)}`;
}

const colours = new Map<string, string>();

/** A colour of the style sheet, in the present scheme. */
export function colour(name: string): string {
  const value = colours.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(name, value);
  return value;
}

export function pen(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

/** Keeps a canvas as sharp as the screen, and calls back whenever its size or the colour scheme changes. */
export function keepFitted(canvas: HTMLCanvasElement, changed: () => void): void {
  new ResizeObserver(() => {
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    changed();
  }).observe(canvas);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    colours.clear();
    changed();
  });
}

/** The data that a script element holds, gzipped and in base 64. */
export function unpack(id: string): Response {
  const binary = atob(element(id, HTMLScriptElement).text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}
