import type { Recording } from "viewer/floor/scene";
import { element, format, formatTime } from "viewer/shared/page";
import type { WallClock } from "viewer/shared/wall-clock";

/** Multiples of real time. */
const SPEEDS = [1, 2, 5, 10, 30, 100, 300];
const USUAL_SPEED = 5;

/** The replay's clock and its controls. It asks for a frame only while playing, or when something has changed. */
export class Player {
  readonly #lastStep: number;
  readonly #tick: number | undefined;
  readonly #wallClock: WallClock | undefined;
  readonly #draw: (step: number, share: number) => void;
  readonly #button = element("play", HTMLButtonElement);
  readonly #scrub = element("scrub", HTMLInputElement);
  readonly #speed = element("speed", HTMLSelectElement);
  readonly #clock = element("clock", HTMLElement);
  #time = 0;
  #isPlaying = false;
  #isFrameDue = false;
  #lastFrame: number | undefined;

  constructor({ lastStep, tick, clock }: Recording, draw: (step: number, share: number) => void) {
    this.#lastStep = lastStep;
    this.#tick = tick;
    this.#wallClock = clock;
    this.#draw = draw;
    if (tick) this.#useRealTime(tick);
    this.#scrub.max = String(lastStep);
    this.#scrub.addEventListener("input", () => this.seek(this.#scrub.valueAsNumber));
    this.#button.addEventListener("click", () => this.toggle());
  }

  toggle(): void {
    if (!this.#isPlaying && this.#time >= this.#lastStep) this.#time = 0;
    this.#setPlaying(!this.#isPlaying);
    this.seek(Math.round(this.#time));
  }

  stepBy(steps: number): void {
    this.#setPlaying(false);
    this.seek(Math.floor(this.#time) + steps);
  }

  seek(step: number): void {
    this.#time = Math.min(this.#lastStep, Math.max(0, step));
    this.redraw();
  }

  redraw(): void {
    if (!this.#isFrameDue) requestAnimationFrame((now) => this.#frame(now));
    this.#isFrameDue = true;
  }

  #useRealTime(tick: number): void {
    this.#scrub.ariaLabel = "Time";
    element("first", HTMLElement).textContent = this.#wallClock?.brief(0) ?? "";
    element("last", HTMLElement).textContent = this.#wallClock?.brief(this.#lastStep * tick) ?? "";
    this.#speed.replaceChildren(
      ...SPEEDS.map((speed) => new Option(`${speed}×`, String(speed / tick), false, speed === USUAL_SPEED)),
    );
  }

  #describe(step: number): string {
    if (this.#tick && this.#wallClock) return this.#wallClock.full(step * this.#tick);
    if (this.#tick) return `${formatTime(step * this.#tick)} of ${formatTime(this.#lastStep * this.#tick)}`;
    const last = format(this.#lastStep);
    return `Step ${format(step).padStart(last.length, "\u2007")} of ${last}`;
  }

  #setPlaying(isPlaying: boolean): void {
    this.#isPlaying = isPlaying;
    this.#lastFrame = undefined;
    this.#button.textContent = isPlaying ? "Pause" : "Play";
  }

  #frame(now: number): void {
    this.#isFrameDue = false;
    if (this.#isPlaying) {
      // The cap keeps the replay from leaping ahead after the tab has been hidden.
      const seconds = Math.min(0.25, (now - (this.#lastFrame ?? now)) / 1000);
      this.#lastFrame = now;
      this.seek(this.#time + seconds * Number(this.#speed.value));
      if (this.#time >= this.#lastStep) this.#setPlaying(false);
    }
    const step = Math.floor(this.#time);
    this.#scrub.value = String(step);
    this.#clock.textContent = this.#scrub.ariaValueText = this.#describe(step);
    this.#draw(step, this.#time - step);
  }
}
