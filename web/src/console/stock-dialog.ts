/** Looking up and correcting stock, and booking goods in. */

import { call } from "viewer/console/api";
import { cellOf, isShelfName, nameShelf } from "viewer/console/cells";
import { onSubmit } from "viewer/console/dialogs";
import { actionButton, LiveList } from "viewer/console/lists";
import type { Receipt, StockEntry } from "viewer/console/order-api";
import type { Floor } from "viewer/floor/scene";
import type { Site } from "viewer/floor/site";
import type { Stage } from "viewer/floor/stage";
import { element, format, make } from "viewer/shared/page";

const SHOWN = 100;

const dialog = element("stock-dialog", HTMLDialogElement);
const search = element("stock-search", HTMLInputElement);
const stockList = new LiveList<StockEntry>("stock", (entry) => `${entry.sku} at ${binOf(entry)}`, stockRow);
const receiptList = new LiveList<Receipt>("receipts", ({ id }) => id, receiptRow);
let shownFilter = "";

export function bindStockDialog(stage: Stage, { site, levels }: Floor): void {
  if (levels) search.placeholder = "A SKU, or a shelf as x, y, level";
  if (site) search.placeholder = "A SKU, or a shelf's location";
  const open = (): void => dialog.showModal();
  const [sku, units] = ["receipt-sku", "receipt-units"].map((id) => element(id, HTMLInputElement));
  onSubmit(dialog, async () => {
    const receipt = await call<Receipt>("POST", "receipts", { sku: sku.value.trim(), units: units.valueAsNumber });
    sku.value = "";
    return `${format(receipt.units)} of ${receipt.sku} will be stowed.`;
  });
  stage.keys.s = open;
  element("show-stock", HTMLElement).addEventListener("click", open);
}

export async function refreshStock({ site }: Floor): Promise<void> {
  if (!dialog.open) return;
  const filter = filterOf(search.value.trim(), site);
  const [{ stock, next }, { receipts }] = await Promise.all([
    call<{ stock: StockEntry[]; next: string | null }>("GET", `stock?limit=${SHOWN}${filter}`),
    call<{ receipts: Receipt[] }>("GET", `receipts?state=expected,arrived&limit=${SHOWN}`),
  ]);
  stockList.show(stock, filter !== shownFilter);
  shownFilter = filter;
  const more = next ? `These are the first ${SHOWN}; search to see others.` : "";
  element("stock-note", HTMLElement).textContent = stock.length === 0 ? "Nothing is found." : more;
  receiptList.show(receipts);
}

function receiptRow({ sku, stowed, units }: Receipt): HTMLElement {
  return make("li", `${sku}: ${format(stowed)} of ${format(units)} stowed`);
}

function filterOf(text: string, site: Site | undefined): string {
  if (site?.tiles[site.indexOfNode(text)] === "S" || isShelfName(text)) return `&location=${encodeURIComponent(text)}`;
  const cell = text.match(/^\(?(\d{1,4}),\s*(\d{1,4})(?:(?:,|\)? on level)\s*(\d{1,2}))?\)?$/);
  if (cell && !site) return `&x=${cell[1]}&y=${cell[2]}&level=${cell[3] ?? 0}`;
  return text && `&sku=${encodeURIComponent(text)}`;
}

function binOf(entry: StockEntry): string {
  return nameShelf(cellOf(entry)) + (entry.face ? `, face ${entry.face}` : "");
}

function stockRow(entry: StockEntry): HTMLElement {
  const button = actionButton(`${entry.sku} at ${binOf(entry)}`, ["Correct…", "Correct", () => correct(entry)]);
  return make("tr", ...[entry.sku, binOf(entry), format(entry.units), button].map((value) => make("td", value)));
}

async function correct(entry: StockEntry): Promise<undefined> {
  const answer = prompt(`How many of ${entry.sku} are on the shelf at ${binOf(entry)}?`, String(entry.units))?.trim();
  if (answer === undefined) return;
  // The toast would be hidden behind the dialog.
  const problem = dialog.querySelector(".problem") as HTMLElement;
  if (!/^\d+$/.test(answer)) return void problem.replaceChildren(`Not done: '${answer}' is no whole number`);
  await call("PUT", "stock", { ...entry, units: Number(answer), expected: entry.units }).then(
    () => problem.replaceChildren(),
    (error: Error) => problem.replaceChildren(`Not done: ${error.message}`),
  );
}
