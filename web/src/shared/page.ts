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

export function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** Seconds as h:mm:ss. */
export function formatTime(seconds: number): string {
  // A multiple of the tick may fall just short of a whole second.
  const whole = Math.floor(seconds + 1e-6);
  const twoDigits = (value: number): string => String(value % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${twoDigits(Math.floor(whole / 60))}:${twoDigits(whole)}`;
}

/** Seconds in the unit that suits them. */
export function formatDuration(seconds: number): string {
  if (seconds < 600) return `${format(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${format(seconds / 60, 1)} min` : `${format(Math.floor(minutes / 60))} h ${minutes % 60} min`;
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

/** About 300 dots an inch. */
const PRINT_DENSITY = 3;

const refits: (() => void)[] = [];

export function isPrinting(): boolean {
  return document.documentElement.classList.contains("printing");
}

/** A canvas's pixels for each of the page's. Draw by this, as `devicePixelRatio` does not hold on paper. */
export function density(): number {
  return isPrinting() ? PRINT_DENSITY : devicePixelRatio;
}

/**
 * Keeps a canvas at the `density()`, and calls back whenever its size or the colour scheme changes.
 * The callback is to paint at once, as a page that is being printed gets no further frame.
 */
export function keepFitted(canvas: HTMLCanvasElement, changed: () => void): void {
  const refit = (): void => {
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * density()));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * density()));
    changed();
  };
  refits.push(refit);
  new ResizeObserver(refit).observe(canvas);
}

function repaintCanvases(): void {
  colours.clear();
  for (const refit of refits) refit();
}

/** A browser prints a canvas as it finds it, so the page takes its size and colours for paper beforehand. */
function setPrinting(isOn: boolean): void {
  document.documentElement.classList.toggle("printing", isOn);
  element("paper", HTMLStyleElement).media = isOn ? "all" : "print";
  repaintCanvases();
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaintCanvases);
addEventListener("beforeprint", () => {
  const place = { left: scrollX, top: scrollY };
  const restore = (): void => {
    setPrinting(false);
    scrollTo(place);
  };
  setPrinting(true);
  addEventListener("afterprint", restore, { once: true });
});

/** The data that a script element holds, gzipped and in base 64. */
export function unpack(id: string): Response {
  const binary = atob(element(id, HTMLScriptElement).text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}
