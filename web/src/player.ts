import { element, format } from "viewer/page";

/** The replay's clock and its controls. It asks for a frame only while playing, or when something has changed. */
export class Player {
  readonly #lastStep: number;
  readonly #draw: (step: number, share: number) => void;
  readonly #button = element("play", HTMLButtonElement);
  readonly #scrub = element("scrub", HTMLInputElement);
  readonly #speed = element("speed", HTMLSelectElement);
  readonly #clock = element("clock", HTMLElement);
  #time = 0;
  #isPlaying = false;
  #isFrameDue = false;
  #lastFrame: number | undefined;

  constructor(lastStep: number, draw: (step: number, share: number) => void) {
    this.#lastStep = lastStep;
    this.#draw = draw;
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
    this.#clock.textContent = `Step ${format(step).padStart(format(this.#lastStep).length, "\u2007")} of ${format(this.#lastStep)}`;
    this.#draw(step, this.#time - step);
  }
}
