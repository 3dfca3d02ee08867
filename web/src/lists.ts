/** What the console's lists have in common. */

import { attempt } from "viewer/api";
import { make } from "viewer/page";

export type Action = [symbol: string, label: string, run: () => Promise<string | undefined>];

/** A list stays still under a pressed pointer, and keeps its focus, as it changes all the time. */
export function fill<T>(list: HTMLElement, items: T[], row: (item: T, index: number) => HTMLElement): void {
  const content = JSON.stringify(items);
  if (list.dataset.content === content || list.matches(":active")) return;
  list.dataset.content = content;
  const focused = list.contains(document.activeElement) ? document.activeElement?.ariaLabel : undefined;
  list.replaceChildren(...items.map(row));
  [...list.querySelectorAll("button")].find((button) => button.ariaLabel === focused)?.focus();
}

/** Makes a button that does something to the thing of this name. */
export function actionButton(name: string, [symbol, label, run]: Action): HTMLElement {
  const button = make("button", symbol);
  Object.assign(button, { type: "button", title: label, ariaLabel: `${label}: ${name}` });
  button.addEventListener("click", () => attempt(run));
  return button;
}
