/** What the console's lists have in common. */

import { attempt } from "viewer/console/status";
import { element, format, make } from "viewer/shared/page";

export type Action = [symbol: string, label: string, run: () => Promise<string | undefined>];

/** A finger leaves a list before its tap arrives, and may come back for another. */
const TOUCH_HOLD_MILLISECONDS = 2000;
const MOST_HELD_ROWS = 200;
const WITHOUT_SCROLLING: FocusOptions = { preventScroll: true };

interface Row {
  node: HTMLElement;
  /** What the row was made from; empty once its item has gone. */
  content: string;
}

/**
 * A list that changes all the time, but never under a pointer. While one is over it, each row keeps its place: a row whose
 * item has gone is struck out, and new ones join at the end.
 */
export class LiveList<T> {
  readonly #list: HTMLElement;
  readonly #keyOf: (item: T) => string;
  readonly #makeRow: (item: T) => HTMLElement;
  readonly #rows = new Map<string, Row>();
  #items: T[] = [];
  #isHeld = false;
  #releaseTimer: number | undefined;

  constructor(id: string, keyOf: (item: T) => string, makeRow: (item: T) => HTMLElement) {
    this.#list = element(id, HTMLElement);
    this.#keyOf = keyOf;
    this.#makeRow = makeRow;
    this.#list.addEventListener("pointerenter", ({ pointerType }) => {
      this.#hold(true);
      if (pointerType === "touch") this.#releaseTimer = setTimeout(() => this.#hold(false), TOUCH_HOLD_MILLISECONDS);
    });
    this.#list.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType !== "touch") this.#hold(false);
    });
    // What came while a button was pressed is shown once the click is over.
    this.#list.addEventListener("pointerup", () => setTimeout(() => this.show(this.#items)));
  }

  get items(): readonly T[] {
    return this.#items;
  }

  /** A change that the person has asked for is shown even under the pointer. */
  show(items: T[], isAskedFor = false): void {
    this.#items = items;
    // A button that is replaced while it is pressed gets no click.
    if (!isAskedFor && this.#list.querySelector(":is(button, a):active")) return;
    const focused = this.#list.contains(document.activeElement) ? nameOf(document.activeElement) : undefined;
    const mayMove = isAskedFor || !this.#isHeld;
    const itemsByKey = new Map(items.map((item) => [this.#keyOf(item), item]));
    for (const [key, row] of this.#rows) {
      if (itemsByKey.has(key)) continue;
      if (mayMove) this.#remove(key, row);
      else strikeOut(row);
    }
    for (const [key, item] of itemsByKey) this.#update(key, item);
    if (mayMove) this.#arrange([...itemsByKey.keys()]);
    if (focused)
      [...this.#list.querySelectorAll("button")].find((button) => nameOf(button) === focused)?.focus(WITHOUT_SCROLLING);
  }

  #hold(isHeld: boolean): void {
    clearTimeout(this.#releaseTimer);
    this.#isHeld = isHeld;
    this.#list.classList.toggle("held", isHeld);
    if (!isHeld) this.show(this.#items);
  }

  #remove(key: string, { node }: Row): void {
    node.remove();
    this.#rows.delete(key);
  }

  #update(key: string, item: T): void {
    const content = JSON.stringify(item);
    const old = this.#rows.get(key);
    if (old ? old.content === content : this.#isHeld && this.#rows.size >= MOST_HELD_ROWS) return;
    const node = this.#makeRow(item);
    if (old) old.node.replaceWith(node);
    else this.#list.append(node);
    this.#rows.set(key, { node, content });
  }

  #arrange(keys: string[]): void {
    keys.forEach((key, index) => {
      const node = this.#rows.get(key)?.node;
      const occupant = this.#list.children.item(index);
      if (node && node !== occupant) this.#list.insertBefore(node, occupant);
    });
  }
}

function nameOf(control: Element | null): string | null | undefined {
  return control?.ariaLabel ?? control?.getAttribute("title");
}

function strikeOut(row: Row): void {
  row.content = "";
  row.node.classList.add("gone");
  for (const button of row.node.querySelectorAll("button")) button.disabled = true;
}

/** Says in a list's heading that it shows only some. */
export function showCount(id: string, shown: number, all: number): void {
  element(id, HTMLElement).textContent = all > shown ? `first ${format(shown)} of ${format(all)}` : "";
}

/** Makes a button that does something to the thing of this name. */
export function actionButton(name: string, [symbol, label, run]: Action): HTMLElement {
  const button = make("button", symbol);
  Object.assign(button, { type: "button", title: `${label}: ${name}`, ariaLabel: `${label}: ${name}` });
  button.addEventListener("click", () => attempt(run));
  return button;
}
