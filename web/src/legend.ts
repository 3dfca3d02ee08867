import { format, make } from "viewer/page";
import { countStates, type Floor, isLoaded, type Scene, STATES } from "viewer/scene";

export interface LegendEntry {
  label: string;
  background: string;
  isRound?: boolean;
  /** Text to show in place of a patch of colour. */
  symbol?: string;
  /** The state whose robots to count, if the entry is for robots. */
  state?: number;
}

export function warehouseLegend({ zones, tiles }: Floor, hasTasks = true): LegendEntry[] {
  return [
    ...STATES.map((name, state) => ({
      label: name[0].toUpperCase() + name.slice(1),
      background: `var(--${name})`,
      isRound: !isLoaded(state),
      state,
    })),
    { label: "Shelf", background: "var(--shelf)" },
    ...(hasTasks
      ? [{ label: "Shelf with a task", background: "radial-gradient(var(--wanted) 35%, var(--shelf) 40%)" }]
      : []),
    { label: "Station", background: "var(--station)" },
    ...(tiles.includes("R") ? [{ label: "Replenishment station", background: "var(--replenishment)" }] : []),
    ...(tiles.includes("C") ? [{ label: "Charger", background: "var(--charger)" }] : []),
    ...(zones?.loadedExits.length
      ? [
          { label: "Loaded gate", background: "none", symbol: "▶" },
          { label: "Unloaded gate", background: "none", symbol: "▷" },
        ]
      : []),
  ];
}

/** Names the colours, with a live count of the robots in each state. */
export class Legend {
  readonly #counts = new Map<number, HTMLElement>();

  constructor(list: HTMLElement, entries: LegendEntry[]) {
    for (const { label, background, isRound = false, symbol = "", state } of entries) {
      const swatch = make("i", symbol);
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
