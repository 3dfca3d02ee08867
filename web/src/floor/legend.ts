import {
  CHARGING,
  countLooks,
  type Floor,
  isLoaded,
  PICKING,
  placeTiles,
  type Scene,
  STATES,
  STOPPED,
} from "viewer/floor/scene";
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

export function legendOf(floor: Floor, hasTasks = true, hasTransports = false): LegendEntry[] {
  const { site, zones } = floor;
  const tiles = placeTiles(floor);
  const hasShelves = !site || tiles.includes("S");
  const when = (isShown: unknown, label: string, background: string, more = {}): LegendEntry[] =>
    isShown ? [{ label, background, ...more }] : [];
  const asShelf = { isRound: site !== undefined };
  return [
    ...STATES.slice(0, hasShelves ? undefined : PICKING).map((name, state) => ({
      label: name[0].toUpperCase() + name.slice(1),
      background: `var(--${name})`,
      isRound: site !== undefined || !isLoaded(state),
      look: state,
    })),
    { label: "Charging", background: "var(--charging)", isRound: true, look: CHARGING, isRare: !tiles.includes("C") },
    { label: "Stopped", background: "var(--stopped)", isRound: true, look: STOPPED, isRare: true },
    ...when(site || hasTransports, "Load", "var(--load)"),
    ...when(hasShelves, "Shelf", "var(--shelf)", asShelf),
    ...when(
      hasShelves && hasTasks,
      "Shelf with a task",
      "radial-gradient(var(--wanted) 35%, var(--shelf) 40%)",
      asShelf,
    ),
    ...when(!site || site.stations.length, "Station", "var(--station)"),
    ...when(tiles.includes("R"), "Replenishment station", "var(--replenishment)"),
    ...when(
      site?.nodes.some(({ kind }) => kind === "parking place"),
      "Parking place",
      "var(--shelf)",
    ),
    ...when(tiles.includes("C"), "Charger", "var(--charger)"),
    ...when(tiles.includes("E"), "Elevator", "var(--elevator)"),
    ...when(zones?.loadedExits.length, "Loaded gate", "none", { symbol: "▶" }),
    ...when(zones?.loadedExits.length, "Unloaded gate", "none", { symbol: "▷" }),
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
