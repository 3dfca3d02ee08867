/** The console's list of unfinished orders, and adding to it. */

import { call } from "viewer/console/api";
import { at } from "viewer/console/cells";
import { confirmAction, onSubmit } from "viewer/console/dialogs";
import { actionButton, LiveList } from "viewer/console/lists";
import type { Order } from "viewer/console/order-api";
import { bindUpload } from "viewer/console/task-dialogs";
import type { Stage } from "viewer/floor/stage";
import { element, make } from "viewer/shared/page";

const SHOWN = 30;
const COLOURS: Record<string, string> = { open: "picking", awaitingGoods: "fault", waiting: "wanted" };

const list = new LiveList<Order>("orders", ({ id }) => id, row);

export async function refreshOrders(): Promise<void> {
  const pageOf = (state: string): Promise<{ orders: Order[] }> => call("GET", `orders?state=${state}&limit=${SHOWN}`);
  const pages = await Promise.all(Object.keys(COLOURS).map(pageOf));
  list.show(pages.flatMap((page) => page.orders));
}

export function bindOrderDialog(stage: Stage): void {
  const dialog = element("order-dialog", HTMLDialogElement);
  const lines = element("order-lines", HTMLElement);
  const [name, priority] = ["order-id", "order-priority"].map((id) => element(id, HTMLInputElement));
  const blank = lines.firstElementChild?.cloneNode(true) as HTMLElement;
  const addLine = (): void =>
    lines
      .appendChild(blank.cloneNode(true) as HTMLElement)
      .querySelector("input")
      ?.focus();
  const open = (): void => {
    name.value = priority.value = "";
    lines.replaceChildren();
    dialog.showModal();
    addLine();
  };
  onSubmit(dialog, async () => {
    const typed = [...lines.children].map((line) => [...line.querySelectorAll("input")]);
    const order = await call<Order>("POST", "orders", {
      id: name.value || undefined,
      priority: priority.value ? priority.valueAsNumber : undefined,
      lines: typed
        .map(([sku, units]) => ({ sku: sku.value.trim(), units: units.valueAsNumber }))
        .filter((line) => line.sku),
    });
    return `Added ${order.id}.`;
  });
  stage.keys.o = open;
  element("add-order", HTMLElement).addEventListener("click", open);
  element("add-line", HTMLElement).addEventListener("click", addLine);
  bindUpload("upload-orders", "order-file", "orders");
}

function row({ id, state, station, lines }: Order): HTMLElement {
  const total = (key: "units" | "picked"): number => lines.reduce((sum, line) => sum + line[key], 0);
  const where = station ? `at ${at(station)}` : state === "waiting" ? "waiting" : "lacks goods";
  const item = make("li", make("b", id), make("span", `${total("picked")} of ${total("units")} · ${where}`));
  item.title = [id, ...lines.map((line) => `${line.sku}: ${line.picked} of ${line.units}`)].join("\n");
  item.style.borderColor = `var(--${COLOURS[state]})`;
  item.append(actionButton(id, ["✕", "Cancel order", () => cancel(id, state === "open")]));
  return item;
}

async function cancel(id: string, isOpen: boolean): Promise<string | undefined> {
  const consequence = isOpen ? "It is being picked. Units already picked stay picked." : "None of it has been picked.";
  if (!(await confirmAction(`Cancel order ${id}`, consequence))) return undefined;
  await call("DELETE", `orders/${encodeURIComponent(id)}?force=${isOpen}`);
  return `Cancelled ${id}.`;
}
