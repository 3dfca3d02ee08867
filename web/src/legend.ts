import { format, make } from "viewer/page";
import { countStates, type Scene } from "viewer/scene";

export interface LegendEntry {
  label: string;
  background: string;
  isRound?: boolean;
  /** The state whose robots to count, if the entry is for robots. */
  state?: number;
}

/** Names the colours, with a live count of the robots in each state. */
export class Legend {
  readonly #counts = new Map<number, HTMLElement>();

  constructor(list: HTMLElement, entries: LegendEntry[]) {
    for (const { label, background, isRound = false, state } of entries) {
      const swatch = make("i");
      swatch.style.background = background;
      swatch.classList.toggle("round", isRound);
      const item = list.appendChild(make("li", swatch, label));
      if (state !== undefined) this.#counts.set(state, item.appendChild(make("b")));
    }
  }

  update(scene: Scene): void {
    const counts = countStates(scene.states);
    for (const [state, count] of this.#counts) count.textContent = format(counts[state]);
  }
}
