const KEYFRAMES = 64;
const SHORTEST_GAP = 32;

/** Copies of some of a replay's frames, as it can only be wound forwards. */
export class Keyframes<Frame extends { step: number }> {
  readonly #frames: Frame[] = [];
  readonly #gap: number;

  constructor(lastStep: number) {
    this.#gap = Math.max(SHORTEST_GAP, Math.ceil(lastStep / KEYFRAMES));
  }

  /** Sees each frame once, in order. */
  offer(frame: Frame): void {
    if (frame.step % this.#gap === 0) this.#frames.push(structuredClone(frame));
  }

  /** The frame from which to wind on to a step: the present one, unless it is too late or a keyframe is nearer. */
  startFor(step: number, present: Frame): Frame {
    const keyframe = this.#frames[Math.floor(step / this.#gap)];
    return step < present.step || keyframe.step > present.step ? structuredClone(keyframe) : present;
  }
}
