/** Looking up and counting stock, and booking goods in. */

import { add } from "viewer/console/adding";
import { call } from "viewer/console/api";
import { cellOf, isShelfName, nameShelf, type ShelfKeys } from "viewer/console/cells";
import { confirmAction, onSubmit } from "viewer/console/dialogs";
import { actionButton, LiveList } from "viewer/console/lists";
import type { Receipt, StockEntry } from "viewer/console/order-api";
import { Pages } from "viewer/console/pages";
import type { Floor } from "viewer/floor/scene";
import type { Site } from "viewer/floor/site";
import type { Stage } from "viewer/floor/stage";
import { element, format, make } from "viewer/shared/page";

const RECEIPTS_SHOWN = 1000;

const dialog = element("stock-dialog", HTMLDialogElement);
const search = element("stock-search", HTMLInputElement);
const onlyHeld = element("stock-held", HTMLInputElement);
const pages = new Pages<StockEntry>("stock");
const stockList = new LiveList<StockEntry>("stock", (entry) => `${entry.sku} at ${binOf(entry)}`, stockRow);
const receiptList = new LiveList<Receipt>("receipts", ({ id }) => id, receiptRow);

export function openStock(showsOnlyHeld = false): void {
  onlyHeld.checked = showsOnlyHeld;
  if (showsOnlyHeld) search.value = "";
  dialog.showModal();
}

export function bindStockDialog(stage: Stage, { site, levels }: Floor): void {
  if (levels) search.placeholder = "Part of a SKU, or a shelf as x, y, level";
  if (site) search.placeholder = "Part of a SKU, or a shelf's location";
  const [sku, units] = ["receipt-sku", "receipt-units"].map((id) => element(id, HTMLInputElement));
  onSubmit(dialog, async () => {
    const receipt = await add<Receipt>("receipt", { sku: sku.value.trim(), units: units.valueAsNumber });
    sku.value = "";
    return `${format(receipt.units)} of ${receipt.sku} will be stowed.`;
  });
  bindCounting(site);
  stage.keys.s = () => openStock();
  element("show-stock", HTMLElement).addEventListener("click", () => openStock());
}

export async function refreshStock({ site }: Floor): Promise<void> {
  if (!dialog.open) return;
  const filter = filterOf(search.value.trim(), site) + (onlyHeld.checked ? "&held=true" : "");
  const [page, { receipts }] = await Promise.all([
    pages.read("stock", filter),
    call<{ receipts: Receipt[] }>("GET", `receipts?state=expected,arrived&limit=${RECEIPTS_SHOWN}`),
  ]);
  stockList.show(...page);
  receiptList.show(receipts);
}

/** For an article of which the books have none on a shelf, and which therefore has no row. */
function bindCounting(site: Site | undefined): void {
  const counting = element("count-dialog", HTMLDialogElement);
  const [sku, shelf, units] = ["sku", "shelf", "units"].map((id) => element(`count-${id}`, HTMLInputElement));
  element("count-other", HTMLElement).addEventListener("click", () => {
    sku.value = shelf.value = units.value = "";
    counting.showModal();
  });
  onSubmit(counting, async () => {
    const place = shelfOf(shelf.value.trim(), site) ?? { location: shelf.value.trim() };
    const entry = await call<StockEntry>("PUT", "stock", { ...place, sku: sku.value, units: units.valueAsNumber });
    return `The shelf at ${binOf(entry)} has ${format(entry.units)} of ${entry.sku}.`;
  });
}

function receiptRow({ id, sku, stowed, units }: Receipt): HTMLElement {
  const cancel = async (): Promise<string | undefined> => {
    const consequence = `The ${format(units - stowed)} of ${sku} that are left will not be stowed.`;
    if (!(await confirmAction(`Cancel receipt ${id}`, consequence))) return undefined;
    await call("DELETE", `receipts/${encodeURIComponent(id)}`);
    return `Cancelled ${id}.`;
  };
  const text = make("span", `${sku}: ${format(stowed)} of ${format(units)} stowed`);
  return make("li", text, actionButton(id, ["✕", "Cancel receipt", cancel]));
}

function shelfOf(text: string, site: Site | undefined): ShelfKeys | undefined {
  if (site?.tiles[site.indexOfNode(text)] === "S" || isShelfName(text)) return { location: text };
  const cell = text.match(/^\(?(\d{1,4}),\s*(\d{1,4})(?:(?:,|\)? on level)\s*(\d{1,2}))?\)?$/);
  return cell && !site ? { x: Number(cell[1]), y: Number(cell[2]), level: Number(cell[3] ?? 0) } : undefined;
}

function filterOf(text: string, site: Site | undefined): string {
  const keys = Object.entries(shelfOf(text, site) ?? (text ? { search: text } : {}));
  return keys.map(([key, value]) => `&${key}=${encodeURIComponent(value as string)}`).join("");
}

function binOf(entry: StockEntry): string {
  return nameShelf(cellOf(entry)) + (entry.face ? `, face ${entry.face}` : "");
}

function stockRow(entry: StockEntry): HTMLElement {
  const button = actionButton(`${entry.sku} at ${binOf(entry)}`, ["Correct…", "Correct", () => correct(entry)]);
  const units = make("span", format(entry.units));
  if (entry.held > 0) units.append(make("em", "to be counted"));
  return make("tr", ...[entry.sku, binOf(entry), units, button].map((value) => make("td", value)));
}

async function correct(entry: StockEntry): Promise<string | undefined> {
  const answer = prompt(`How many of ${entry.sku} are on the shelf at ${binOf(entry)}?`, String(entry.units))?.trim();
  if (answer === undefined) return undefined;
  if (!/^\d{1,9}$/.test(answer)) throw new Error(`'${answer}' is no whole number`);
  await call("PUT", "stock", { ...entry, units: Number(answer), expected: entry.units });
  return `The shelf at ${binOf(entry)} has ${answer} of ${entry.sku}.`;
}
