/** Adding tasks on a site, and closing its nodes. */

import { call } from "viewer/console/api";
import { onSubmit } from "viewer/console/dialogs";
import type { LiveSite } from "viewer/console/live-site";
import { bindAddDialog, bindTaskButtons } from "viewer/console/task-dialogs";
import type { Place } from "viewer/floor/site";
import type { Stage } from "viewer/floor/stage";
import { element } from "viewer/shared/page";

export function bindSiteDialogs(live: LiveSite, stage: Stage): void {
  const { site } = live;
  const openAdd = bindAdd(live);
  const openNode = bindNode(live);
  bindTaskButtons(stage, openAdd);
  stage.keys.c = () => openNode();
  element("close-node", HTMLElement).addEventListener("click", () => openNode());
  stage.cellClicked = (_, event) => {
    const { x, y } = stage.view.camera.pointUnder(event);
    const near = site.placesNear({ x: x - 0.5, y: y - 0.5 }).map((place) => site.places[place]);
    const station = near.find(({ kind }) => kind === "station");
    const node = near.find(({ kind }) => kind !== "station");
    if (!node) return;
    if (station && !live.isClosed(node.id)) openAdd(station.id);
    else openNode(node.id);
  };
}

function offer(list: string, places: Place[]): void {
  const options = element(list, HTMLDataListElement);
  for (const { id, kind } of places) options.append(new Option(kind, id));
}

function bindAdd(live: LiveSite): (clicked?: string) => void {
  const [from, to] = ["add-from", "add-to"].map((id) => element(id, HTMLInputElement));
  const open = bindAddDialog(live, () => ({ from: from.value, to: to.value }));
  offer("places", live.site.places);
  return (clicked = "") => {
    [from.value, to.value] = [clicked, ""];
    open();
    (clicked ? to : from).focus();
  };
}

function bindNode(live: LiveSite): (clicked?: string) => void {
  const dialog = element("node-dialog", HTMLDialogElement);
  const node = element("node-id", HTMLInputElement);
  // What the button says is what it does, even if someone else has changed the node since.
  let opens = false;
  const label = (): void => {
    opens = live.isClosed(node.value);
    element("node-submit", HTMLElement).textContent = `${opens ? "Open" : "Close"} node ${node.value}`;
  };
  offer("nodes", live.site.nodes);
  dialog.addEventListener("input", label);
  onSubmit(dialog, async () => {
    await call(opens ? "DELETE" : "PUT", `closed/${encodeURIComponent(node.value)}`);
    return `The node ${node.value} is ${opens ? "open" : "closed"}.`;
  });
  return (clicked = "") => {
    node.value = clicked;
    label();
    dialog.showModal();
  };
}
