/** The bar at the foot of the console. It has room of its own, so what it says covers nothing. */

import type { Broker } from "viewer/console/api";
import { element, make } from "viewer/shared/page";

const NEWS_MILLISECONDS = 4000;
const LASTING_NEWS_MILLISECONDS = 15000;

/** What was done, and how to take it back. */
export interface Undoable {
  text: string;
  undo: () => Promise<string>;
}

let toastTimer: number | undefined;

/** Does something that a person asked for, and tells them how it went. */
export async function attempt(action: () => Promise<string | Undoable | undefined>): Promise<void> {
  try {
    const outcome = await action();
    if (typeof outcome === "object") tell([outcome.text, undoButton(outcome)], LASTING_NEWS_MILLISECONDS);
    else if (outcome) tell([outcome], NEWS_MILLISECONDS);
  } catch (error) {
    tell([make("strong", `Not done: ${(error as Error).message}`)], LASTING_NEWS_MILLISECONDS);
  }
}

function tell(content: (Node | string)[], milliseconds: number): void {
  const toast = element("toast", HTMLElement);
  // A dialog may cover the foot of the page, and leaves it out of a screen reader's reach.
  const echo = document.querySelector("dialog[open] .outcome");
  echo?.replaceChildren(...content.slice(0, 1).map((part) => (typeof part === "string" ? part : part.cloneNode(true))));
  toast.replaceChildren(...content);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => {
    for (const place of document.querySelectorAll("#toast, .outcome")) place.replaceChildren();
  }, milliseconds);
}

function undoButton({ undo }: Undoable): HTMLElement {
  const button = make("button", "Undo");
  button.addEventListener("click", () => attempt(undo));
  return button;
}

export function showLamp(id: string, state: "good" | "bad" | "unknown", text: string, detail = ""): void {
  const lamp = element(id, HTMLElement);
  if (lamp.textContent !== text) lamp.textContent = text;
  Object.assign(lamp, { className: `lamp ${state}`, title: detail, hidden: false });
}

export function showBroker(broker: Broker | null): void {
  if (!broker) element("broker", HTMLElement).hidden = true;
  else if (broker.connected) showLamp("broker", "good", "Broker connected", broker.address);
  else showLamp("broker", "bad", "No broker", broker.problem ?? broker.address);
}

/** Says that the page is live or, given the cause, that it is not and that all it shows is old. */
export function showContact(trouble: string | null): void {
  const text = trouble ? `${trouble[0].toUpperCase()}${trouble.slice(1)}. What you see is old. Trying again…` : "";
  for (const notice of document.querySelectorAll<HTMLElement>("#notice, #picker-notice")) {
    if (notice.textContent !== text) notice.textContent = text;
    notice.hidden = !trouble;
  }
  document.body.classList.toggle("stale", !!trouble);
  showLamp("contact", trouble ? "bad" : "good", trouble ? "No server" : "Live");
  if (!trouble) return;
  if (!element("broker", HTMLElement).hidden) showLamp("broker", "unknown", "Broker unknown");
  showLamp("alarm-lamp", "unknown", "Alarms unknown");
}
