/** The picker's view of one station, which the address names as #station=X,Y[,LEVEL] or =NODE. */

import { call, Refusal } from "viewer/console/api";
import { nameShelf, pathOf } from "viewer/console/cells";
import { confirmAction } from "viewer/console/dialogs";
import { LiveList } from "viewer/console/lists";
import type { Pick, Station } from "viewer/console/order-api";
import { hashOf, nameOf } from "viewer/console/stations";
import { element, format, make } from "viewer/shared/page";

// The second half of a double click must not answer what has just taken the first one's place.
const SETTLING_MILLISECONDS = 400;

const dialog = element("picker-dialog", HTMLDialogElement);
const taken = element("pick-taken", HTMLInputElement);
const confirmButton = element("pick-confirm", HTMLButtonElement);
const logButton = element("picker-log", HTMLButtonElement);
const problem = dialog.querySelector(".problem") as HTMLElement;
const openOrders = new LiveList<{ id: string; isNext: boolean }>(
  "picker-orders",
  ({ id }) => id,
  ({ id, isNext }) => make("li", isNext ? make("b", id) : id),
);

let stations: Station[] = [];
let confirms = { picks: false, stows: false };
let openedFor = "";
/** The pick whose units the picker may have in hand. It stays until it is known to be booked, or is put back. */
let shown: Pick | null = null;
let shownAt = 0;
let isWithdrawn = false;
let isAsking = false;

export function bindPicker(): void {
  addEventListener("hashchange", show);
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    if (dialog.open) return;
    if (location.hash === openedFor) history.replaceState(null, "", location.pathname);
    openedFor = "";
  });
  dialog.addEventListener("keydown", (event) => {
    if (event.repeat && [" ", "Enter"].includes(event.key)) event.preventDefault();
  });
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    if (shown && !isWithdrawn && hasSettled()) void confirm(shown);
  });
  element("put-back-done", HTMLElement).addEventListener("click", () => hasSettled() && goOn());
  logButton.addEventListener("click", () => toggleLogOn().catch(complain("Not done")));
  taken.addEventListener("input", labelButton);
}

export function showPicker(all: Station[], picks: boolean, stows: boolean): void {
  [stations, confirms] = [all, { picks, stows }];
  show();
}

function present(): Station | undefined {
  return stations.find((each) => hashOf(each) === location.hash);
}

function hasSettled(): boolean {
  return performance.now() - shownAt >= SETTLING_MILLISECONDS;
}

function complain(outcome: string): (error: Error) => void {
  return (error) => problem.replaceChildren(`${outcome}: ${error.message}`);
}

function show(): void {
  const station = present();
  if (!station) return void dialog.close();
  // A dialog is shut a moment before it says so, and a frame in between must not open it again.
  if (openedFor !== location.hash) {
    openedFor = location.hash;
    dialog.showModal();
    showPick(JSON.parse(sessionStorage.getItem(openedFor) ?? "null") as Pick | null);
  }
  element("picker-title", HTMLElement).textContent = `Station ${nameOf(station)}`;
  const slots = station.orders.map((id) => ({ id, isNext: id === shown?.order }));
  openOrders.show(slots, true);
  element("picker-slots", HTMLElement).hidden = station.isForStowing === true;
  logButton.textContent = station.picker === "off" ? "Log on" : "Log off";
  if (!shown && station.pick) showPick(station.pick);
  else if (shown && shown.id !== station.pick?.id && !isWithdrawn) void askAbout(shown);
  element("pick-idle", HTMLElement).textContent = shown ? "" : whyIdle(station);
}

function whyIdle({ picker, isForStowing }: Station): string {
  const kind = isForStowing ? "stow" : "pick";
  if (picker === "off") return "Nobody is logged on, so no shelves come.";
  return confirms[`${kind}s`] ? `Nothing to ${kind} now.` : `This fleet times each ${kind}, and waits for no word.`;
}

/** A pick that has gone from the station was booked, perhaps on another screen, or else withdrawn. */
async function askAbout(pick: Pick): Promise<void> {
  if (isAsking) return;
  isAsking = true;
  const now = await call<Pick>("GET", `picks/${pick.id}`).catch((error: Error) => error);
  isAsking = false;
  if (shown?.id !== pick.id) return;
  if (now instanceof Refusal && now.status === 404) showPick(pick, true);
  else if (!(now instanceof Error) && now.taken !== null) goOn();
}

async function confirm(pick: Pick): Promise<void> {
  try {
    await call("POST", `picks/${pick.id}`, { units: taken.valueAsNumber });
    if (shown?.id === pick.id) problem.replaceChildren();
  } catch (error) {
    const outcome = error instanceof Refusal ? "Not confirmed" : "No answer, so press again";
    if (shown?.id === pick.id && !isWithdrawn) complain(outcome)(error as Error);
  }
}

function goOn(): void {
  showPick(null);
  show();
}

function showPick(pick: Pick | null, isToPutBack = false): void {
  [shown, shownAt, isWithdrawn] = [pick, performance.now(), isToPutBack];
  sessionStorage.setItem(openedFor, JSON.stringify(pick));
  problem.replaceChildren();
  element("pick", HTMLElement).hidden = confirmButton.hidden = !pick || isWithdrawn;
  element("put-back", HTMLElement).hidden = !isWithdrawn;
  if (!pick) return;

  const what = `${format(pick.units)} × ${pick.sku}`;
  const shelf = `${pick.face ? `face ${pick.face} of ` : ""}shelf ${pick.location ?? nameShelf(pick.shelf)}`;
  const isStow = pick.order === undefined;
  const texts = {
    "pick-what": what,
    "pick-where": isStow ? `onto ${shelf}, from receipt ${pick.receipt}` : `from ${shelf}, for order ${pick.order}`,
    "pick-units": isStow ? "Units stowed" : "Units taken",
    "put-back-title": isStow ? "Take it off again" : "Put it back",
    "put-back-text": `${what} was called off, and nothing was booked. ${
      isStow ? `Take what you have stowed off ${shelf}.` : `Put what you have taken back on ${shelf}.`
    } If that has left, have it counted.`,
  };
  for (const [id, text] of Object.entries(texts)) element(id, HTMLElement).textContent = text;
  taken.value = taken.max = String(pick.units);
  labelButton();
  // A key that was meant to confirm must not dismiss the news that there is nothing to confirm.
  (isWithdrawn ? element("put-back", HTMLElement) : confirmButton).focus();
}

function labelButton(): void {
  const isShort = shown && taken.valueAsNumber < shown.units;
  const cause = shown?.order === undefined ? "the rest stays here" : "the shelf has no more";
  confirmButton.textContent = isShort ? `Confirm: ${cause}` : "Confirm";
}

async function toggleLogOn(): Promise<void> {
  const station = present();
  if (!station) return;
  const loggedOn = station.picker === "off";
  const question = "The pick that is shown is called off. Orders that are begun wait here for the next picker.";
  if (!loggedOn && station.pick && !(await confirmAction("Log off", question))) return;
  await call("PUT", `pickers/${pathOf("name" in station ? { location: station.name } : station)}`, { loggedOn });
}
