import {
  CHARGING,
  countLooks,
  DELIVERING,
  FETCHING,
  type Floor,
  IDLE,
  isLoaded,
  type Scene,
  STATES,
  STOPPED,
} from "viewer/floor/scene";
import type { Place, Site } from "viewer/floor/site";
import { format, make } from "viewer/shared/page";

export interface LegendEntry {
  label: string;
  background: string;
  isRound?: boolean;
  /** Text to show in place of a patch of colour. */
  symbol?: string;
  /** The look whose robots to count, if the entry is for robots. */
  look?: number;
  /** Whether to leave it out until a robot has that look. */
  isRare?: boolean;
}

export function warehouseLegend({ zones, tiles }: Floor, hasTasks = true): LegendEntry[] {
  return [
    ...STATES.map((name, state) => ({
      label: name[0].toUpperCase() + name.slice(1),
      background: `var(--${name})`,
      isRound: !isLoaded(state),
      look: state,
    })),
    { label: "Charging", background: "var(--charging)", isRound: true, look: CHARGING, isRare: !tiles.includes("C") },
    { label: "Stopped", background: "var(--stopped)", isRound: true, look: STOPPED, isRare: true },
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

export function siteLegend({ places }: Site): LegendEntry[] {
  const ifAny = (kind: Place["kind"], label: string, background: string): LegendEntry[] =>
    places.some((place) => place.kind === kind) ? [{ label, background }] : [];
  return [
    { label: "Idle", background: "var(--idle)", isRound: true, look: IDLE },
    { label: "Fetching", background: "var(--fetching)", isRound: true, look: FETCHING },
    { label: "Delivering", background: "var(--delivering)", isRound: true, look: DELIVERING },
    { label: "Charging", background: "var(--charging)", isRound: true, look: CHARGING, isRare: true },
    { label: "Stopped", background: "var(--stopped)", isRound: true, look: STOPPED, isRare: true },
    { label: "Load", background: "var(--load)" },
    ...ifAny("station", "Station", "var(--station)"),
    ...ifAny("parking place", "Parking place", "var(--shelf)"),
    ...ifAny("charger", "Charger", "var(--charger)"),
  ];
}

/** Names the colours, with a live count of the robots in each state. */
export class Legend {
  readonly #counts = new Map<number, HTMLElement>();

  constructor(list: HTMLElement, entries: LegendEntry[]) {
    for (const { label, background, isRound = false, symbol = "", look, isRare = false } of entries) {
      const swatch = make("i", symbol);
      swatch.style.background = background;
      swatch.classList.toggle("round", isRound);
      const item = list.appendChild(make("li", swatch, label));
      item.hidden = isRare;
      if (look !== undefined) this.#counts.set(look, item.appendChild(make("b")));
    }
  }

  update(scene: Scene): void {
    const counts = countLooks(scene);
    for (const [look, count] of this.#counts) {
      count.textContent = format(counts[look]);
      if (counts[look] > 0) count.parentElement?.removeAttribute("hidden");
    }
  }
}
