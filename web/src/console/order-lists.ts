/** The console's list of orders, and adding to it. */

import { add } from "viewer/console/adding";
import { call, Refusal } from "viewer/console/api";
import { at } from "viewer/console/cells";
import { confirmAction, onSubmit } from "viewer/console/dialogs";
import { actionButton, LiveList, showCount } from "viewer/console/lists";
import type { Line, Order, OrderFigures } from "viewer/console/order-api";
import { bindUpload } from "viewer/console/task-dialogs";
import type { Stage } from "viewer/floor/stage";
import { element, format, make } from "viewer/shared/page";

const SHOWN = 30;
const SHORT_SHOWN = 3;
const UNFINISHED = ["open", "awaitingGoods", "waiting"];
const COLOURS: Record<string, string> = { open: "picking", waiting: "wanted", done: "idle", cancelled: "idle" };

const list = new LiveList<Order>(
  "orders",
  ({ id }) => id,
  (order) => orderRow(order, false),
);

/** The latest orders that have ended short stay in sight, above those that are unfinished. */
export async function refreshOrders(figures: OrderFigures | null | undefined): Promise<void> {
  const pageOf = async (query: string): Promise<Order[]> =>
    (await call<{ orders: Order[] }>("GET", `orders?state=${query}`)).orders;
  const [short, ...pages] = await Promise.all([
    pageOf(`short,unfillable&newestFirst=true&limit=${SHORT_SHOWN}`),
    ...UNFINISHED.map((state) => pageOf(`${state}&limit=${SHOWN}`)),
  ]);
  list.show([...short, ...pages.flat()]);
  const unfinished = figures ? figures.open + figures.awaitingGoods + figures.waiting : 0;
  showCount("order-count", pages.flat().length, pages.some((page) => page.length === SHOWN) ? unfinished : 0);
}

export function bindOrderDialog(stage: Stage): void {
  const dialog = element("order-dialog", HTMLDialogElement);
  const lines = element("order-lines", HTMLElement);
  const [name, priority, due] = ["id", "priority", "due"].map((id) => element(`order-${id}`, HTMLInputElement));
  const blank = lines.firstElementChild?.cloneNode(true) as HTMLElement;
  const addLine = (): void =>
    lines
      .appendChild(blank.cloneNode(true) as HTMLElement)
      .querySelector("input")
      ?.focus();
  const open = (): void => {
    name.value = priority.value = due.value = "";
    lines.replaceChildren();
    dialog.showModal();
    addLine();
  };

  onSubmit(dialog, async () => {
    const terms = {
      priority: priority.value ? priority.valueAsNumber : undefined,
      due: due.value ? new Date(due.value).toISOString() : undefined,
    };
    return `Added ${(await add<Order>("order", { lines: typedLines(lines), ...terms }, name.value)).id}.`;
  });
  stage.keys.o = open;
  element("add-order", HTMLElement).addEventListener("click", open);
  element("add-line", HTMLElement).addEventListener("click", addLine);
  bindUpload("upload-orders", "order-file", "orders");
}

/** Only a line with neither a SKU nor units is passed over. */
function typedLines(lines: HTMLElement): { sku: string; units: number }[] {
  const typed = [...lines.children].flatMap((line, index) => {
    const [sku, units] = [...line.querySelectorAll("input")].map((input) => input.value.trim());
    if (!sku && units) throw new Error(`Line ${index + 1} has units but no SKU. Give one, or clear its units.`);
    if (sku && !units) throw new Error(`Line ${index + 1} has no units.`);
    return sku ? [{ sku, units: Number(units) }] : [];
  });
  if (typed.length === 0) throw new Error("An order needs a line with a SKU.");
  return typed;
}

/** In full, it has all its lines; otherwise only those that went without. */
export function orderRow(order: Order, isInFull: boolean): HTMLElement {
  const { id, state, lines, due } = order;
  const total = (key: "units" | "picked"): number => lines.reduce((sum, line) => sum + line[key], 0);
  const item = make("li", make("b", id), make("span", `${total("picked")} of ${total("units")} · ${stateOf(order)}`));
  item.title = [id, ...lines.map(describeLine)].join("\n");
  item.style.borderColor = `var(--${COLOURS[state] ?? "fault"})`;
  if (UNFINISHED.includes(state))
    item.append(actionButton(id, ["✕", "Cancel order", () => cancel(id, state === "open")]));
  const details = lines.filter((line) => isInFull || line.missing > 0).map(describeLine);
  if (order.lacks) details.unshift(`too little of ${order.lacks}`);
  if (isInFull && typeof due === "string") details.unshift(`due ${new Date(due).toLocaleString()}`);
  if (details.length > 0) item.append(make("p", details.join(" · ")));
  return item;
}

function stateOf({ state, station }: Order): string {
  if (state === "open" && station) return `at ${at(station)}`;
  return { awaitingGoods: "lacks goods", unfillable: "short" }[state] ?? state;
}

function describeLine({ sku, picked, units, missing }: Line): string {
  return `${sku}: ${format(picked)} of ${format(units)}${missing > 0 ? `, ${format(missing)} missing` : ""}`;
}

/** Picking may have begun while the person made up their mind. That is another question, so it is asked. */
async function cancel(id: string, isOpen: boolean): Promise<string | undefined> {
  const path = `orders/${encodeURIComponent(id)}`;
  const consequence = isOpen ? "It is being picked. Units already picked stay picked." : "None of it has been picked.";
  if (!(await confirmAction(`Cancel order ${id}`, consequence))) return undefined;
  try {
    await call("DELETE", `${path}?force=${isOpen}`);
    return `Cancelled ${id}.`;
  } catch (error) {
    const hasOpened = !isOpen && error instanceof Refusal && (await call<Order>("GET", path)).state === "open";
    if (hasOpened) return cancel(id, true);
    throw error;
  }
}
