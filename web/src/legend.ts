import { format, make } from "viewer/page";
import { countStates, isLoaded, type Scene, STATES } from "viewer/scene";

/** Names the colours, with a live count of the robots in each state. */
export class Legend {
  readonly #counts = STATES.map(() => make("b"));

  constructor(list: HTMLElement) {
    list.append(
      ...STATES.map((name, state) =>
        entry(`var(--${name})`, !isLoaded(state), name[0].toUpperCase() + name.slice(1), this.#counts[state]),
      ),
      entry("var(--shelf)", false, "Shelf"),
      entry("radial-gradient(var(--wanted) 35%, var(--shelf) 40%)", false, "Shelf with a task"),
      entry("var(--station)", false, "Station"),
    );
  }

  update(scene: Scene): void {
    countStates(scene.states).forEach((count, state) => {
      this.#counts[state].textContent = format(count);
    });
  }
}

function entry(background: string, isRound: boolean, ...label: (Node | string)[]): HTMLElement {
  const swatch = make("i");
  swatch.style.background = background;
  swatch.classList.toggle("round", isRound);
  return make("li", swatch, ...label);
}
