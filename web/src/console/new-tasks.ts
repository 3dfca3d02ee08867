/** Adding tasks: by a click on a shelf, or in a dialog. */

import { add } from "viewer/console/adding";
import { call, type Task } from "viewer/console/api";
import { cellOf, nameShelf, pathOf, type ShelfKeys } from "viewer/console/cells";
import { offer, onSubmit } from "viewer/console/dialogs";
import type { Live } from "viewer/console/live";
import { attempt } from "viewer/console/status";
import { bindTaskButtons } from "viewer/console/task-dialogs";
import { cancel } from "viewer/console/task-lists";
import { keysOf, placeOfKeys } from "viewer/console/vertices";
import { IDLE, place, placeTiles } from "viewer/floor/scene";
import type { Stage } from "viewer/floor/stage";
import { element, format } from "viewer/shared/page";

/** Opens the dialog, with a shelf or a transport's start filled in. */
type OpenAdd = (clicked?: { shelf?: number; from?: string | undefined }) => void;

let lastClicked: number | undefined;

export function bindNewTasks(live: Live, stage: Stage): OpenAdd {
  const { site } = live.floor;
  const dialog = element("add-dialog", HTMLDialogElement);
  const input = (id: string): HTMLInputElement => element(`add-${id}`, HTMLInputElement);
  const [from, to, position, name, isTransport] = ["from", "to", "position", "id", "is-transport"].map(input);
  const shelves = element("add-shelf", HTMLSelectElement);
  const { hasShelves } = live;
  const showKind = (): void => {
    for (const fields of dialog.querySelectorAll<HTMLFieldSetElement>("#add-pick, #add-transport"))
      fields.hidden = fields.disabled = (fields.id === "add-transport") !== isTransport.checked;
  };
  const open: OpenAdd = (clicked = {}) => {
    input("is-pick").checked = true;
    isTransport.checked = !hasShelves || clicked.from !== undefined;
    showKind();
    listShelves(live, shelves, clicked.shelf);
    from.value = clicked.from ?? "";
    to.value = position.value = name.value = "";
    position.placeholder = `last, ${format((live.figures?.tasksWaiting ?? 0) + 1)}`;
    dialog.showModal();
    (isTransport.checked ? (clicked.from ? to : from) : shelves).focus();
  };

  const kinds = element("add-kinds", HTMLElement);
  kinds.hidden = !site || !hasShelves;
  kinds.addEventListener("change", showKind);
  if (site) {
    offer("places", site.places);
    element("upload", HTMLElement).title = `A task file: id,from,to${hasShelves ? " or id,location" : ""}`;
  }
  onSubmit(dialog, async () => {
    const places = isTransport.checked ? { from: from.value, to: to.value } : keysOf(live.floor, Number(shelves.value));
    const query = position.value && `?position=${position.valueAsNumber}`;
    return `Added ${(await add<Task>("task", places, name.value, query)).id}.`;
  });
  bindTaskButtons(stage, open);
  return open;
}

/** Adds a task at once or, with Shift, opens the dialog. */
export function addForShelf(live: Live, slot: number, { shiftKey, detail: clicks }: MouseEvent, open: OpenAdd): void {
  // A double click is not meant as two tasks. A phone also counts quick taps on neighbouring shelves as one.
  if (clicks > 1 && slot === lastClicked) return;
  lastClicked = slot;
  attempt(async () => {
    const shelf = await shelfIn(live, slot);
    if (shiftKey) return void open({ shelf: placeOfKeys(live.floor, shelf) });
    const task = await add<Task & ShelfKeys>("task", shelf);
    return { text: `Added ${task.id} for the shelf at ${nameShelf(cellOf(task))}.`, undo: () => cancel(task.id, true) };
  });
}

/** A task names a shelf by where it began, and with re-slotting it may stand elsewhere. */
async function shelfIn(live: Live, slot: number): Promise<ShelfKeys> {
  const keys = keysOf(live.floor, slot);
  return live.frame.stands ? call("GET", `shelves/${pathOf(keys)}`) : keys;
}

/** Those that have no task yet, if there are any. */
function listShelves({ floor, frame }: Live, list: HTMLSelectElement, clicked: number | undefined): void {
  const carried = new Set(frame.shelves.filter((_, robot) => frame.states[robot] !== IDLE));
  const all = [...placeTiles(floor)].flatMap((tile, slot) => (tile === "S" ? [slot] : []));
  const free = all.filter((slot) => slot === clicked || (!frame.wanted[slot] && !carried.has(slot)));
  list.replaceChildren();
  for (const slot of free.length > 0 ? free : all) list.add(new Option(place(floor, slot), String(slot)));
  list.value = String(clicked ?? list.options[0]?.value);
}
