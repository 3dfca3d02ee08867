/** The stations' order slots, and the picker's view of one station, which the address names as #station=X,Y[,LEVEL] or =NODE. */

import { call } from "viewer/console/api";
import { at, nameShelf } from "viewer/console/cells";
import { LiveList } from "viewer/console/lists";
import type { Pick, Station } from "viewer/console/order-api";
import { element, format, make } from "viewer/shared/page";

// The second half of a double click must not confirm the pick that has just taken the first one's place.
const SETTLING_MILLISECONDS = 400;

const dialog = element("picker-dialog", HTMLDialogElement);
const taken = element("pick-taken", HTMLInputElement);
const confirmButton = element("pick-confirm", HTMLButtonElement);
const problem = dialog.querySelector(".problem") as HTMLElement;
const stationList = new LiveList<Station>("stations", hashOf, row);
const openOrders = new LiveList<{ id: string; isNext: boolean }>(
  "picker-orders",
  ({ id }) => id,
  ({ id, isNext }) => make("li", isNext ? make("b", id) : id),
);
let stations: Station[] = [];
let confirmsPicks = false;
let shown: Pick | null = null;
let shownAt = 0;
let openedFor = "";

export function bindPicker(): void {
  addEventListener("hashchange", showPicker);
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    history.replaceState(null, "", location.pathname);
    openedFor = "";
  });
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!shown || performance.now() - shownAt < SETTLING_MILLISECONDS) return;
    call("POST", `picks/${shown.id}`, { units: taken.valueAsNumber }).then(
      () => problem.replaceChildren(),
      (error: Error) => problem.replaceChildren(`Not confirmed: ${error.message}`),
    );
  });
  taken.addEventListener("input", labelButton);
}

export function showStations(all: Station[], areConfirmed: boolean): void {
  stations = all;
  confirmsPicks = areConfirmed;
  stationList.show(all);
  showPicker();
}

function nameOf(station: Station): string {
  return "name" in station ? station.name : at(station);
}

function hashOf(station: Station): string {
  if ("name" in station) return `#station=${encodeURIComponent(station.name)}`;
  return `#station=${station.x},${station.y}${station.level ? `,${station.level}` : ""}`;
}

function row(station: Station): HTMLElement {
  const { slots, orders, pick } = station;
  const link = Object.assign(make("a", nameOf(station)), { href: hashOf(station), title: "Open the picker's view" });
  const meter = Object.assign(make("meter"), { max: slots, value: orders.length, ariaLabel: "Slots in use" });
  const item = make("li", link, meter, make("span", `${slots - orders.length} of ${slots} slots free`));
  if (pick) item.append(make("strong", "pick"));
  item.style.borderColor = pick ? "var(--picking)" : "var(--station)";
  return item;
}

function showPicker(): void {
  const station = stations.find((each) => hashOf(each) === location.hash);
  if (!station) return;
  element("picker-title", HTMLElement).textContent = `Station ${nameOf(station)}`;
  const slots = station.orders.map((id) => ({ id, isNext: id === station.pick?.order }));
  openOrders.show(slots, true);
  const idle = confirmsPicks ? "Nothing to pick now." : "Picks are timed. To confirm them, serve with --confirm-picks.";
  element("pick-idle", HTMLElement).textContent = station.pick ? "" : idle;
  // A dialog is shut a moment before it says so, and a frame in between must not open it again.
  if (openedFor !== location.hash) dialog.showModal();
  openedFor = location.hash;
  if (station.pick?.id !== shown?.id) showPick(station.pick);
}

function showPick(pick: Pick | null): void {
  shown = pick;
  shownAt = performance.now();
  element("pick", HTMLElement).hidden = confirmButton.hidden = !pick;
  if (!pick) return;
  element("pick-what", HTMLElement).textContent = `${format(pick.units)} × ${pick.sku}`;
  const face = pick.face ? `face ${pick.face} of ` : "";
  element("pick-where", HTMLElement).textContent =
    `from ${face}shelf ${nameShelf(pick.shelf)}, for order ${pick.order}`;
  taken.value = taken.max = String(pick.units);
  labelButton();
  confirmButton.focus();
}

function labelButton(): void {
  confirmButton.textContent = shown && taken.valueAsNumber < shown.units ? "Confirm: the shelf has no more" : "Confirm";
}
