/** Closing and opening cells and nodes. */

import { call } from "viewer/console/api";
import { at, cellOf, pathOf, type ShelfKeys } from "viewer/console/cells";
import { offer, onSubmit } from "viewer/console/dialogs";
import { actionButton, LiveList } from "viewer/console/lists";
import type { Live } from "viewer/console/live";
import { keysOf, placeOfKeys } from "viewer/console/vertices";
import type { Stage } from "viewer/floor/stage";
import { element, make } from "viewer/shared/page";

const list = new LiveList<ShelfKeys>("closed", pathOf, (keys) => {
  const name = at(cellOf(keys));
  const reopen = (): Promise<string> => call("DELETE", `closed/${pathOf(keys)}`).then(() => `${name} opens.`);
  return make("li", make("b", name), make("span"), actionButton(name, ["Open", "Open", reopen]));
});

export function showClosed({ floor, frame }: Live): void {
  list.show(frame.closed.map((place) => keysOf(floor, place)));
}

/** Returns what opens the dialog for a place. */
export function bindClosing(live: Live, stage: Stage): (place: number) => void {
  const { site } = live.floor;
  const dialog = element("cell-dialog", HTMLDialogElement);
  // The node, or the column, the row and any level.
  const fields = [...dialog.querySelectorAll("input")];
  const word = site ? "node" : "cell";
  const typed = (): ShelfKeys =>
    site
      ? { location: fields[0].value }
      : { x: Number(fields[0].value), y: Number(fields[1].value), level: Number(fields.at(2)?.value ?? 0) };
  const name = (): string => `${word} ${at(cellOf(typed()))}`;
  // What the button says is what it does, even if someone else has changed the place since.
  let opens = false;
  const label = (): void => {
    opens = live.frame.closed.includes(placeOfKeys(live.floor, typed()));
    element("cell-submit", HTMLElement).textContent = `${opens ? "Open" : "Close"} ${name()}`;
  };
  const open = (place?: number): void => {
    const values = place === undefined ? [site ? "" : 0, 0, 0] : Object.values(keysOf(live.floor, place));
    for (const [index, field] of fields.entries()) field.value = String(values[index]);
    label();
    dialog.showModal();
  };

  if (site) offer("nodes", site.nodes);
  for (const span of document.querySelectorAll(".cell-word")) span.textContent = word;
  dialog.addEventListener("input", label);
  onSubmit(dialog, async () => {
    await call(opens ? "DELETE" : "PUT", `closed/${pathOf(typed())}`);
    const opened = site ? "is open" : "opens after the next step";
    return `The ${name()} ${opens ? opened : "is closed"}.`;
  });
  stage.keys.c = () => open();
  element("close-cell", HTMLElement).addEventListener("click", () => open());
  return open;
}
