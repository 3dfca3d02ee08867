/** The dialog in which any task or order is looked up, ended ones too. */

import type { Task } from "viewer/console/api";
import { LiveList } from "viewer/console/lists";
import type { Order } from "viewer/console/order-api";
import { orderRow } from "viewer/console/order-lists";
import { Pages } from "viewer/console/pages";
import { foundTaskRow } from "viewer/console/task-lists";
import { element } from "viewer/shared/page";

const FILTERS: Record<string, Record<string, string>> = {
  tasks: {
    "All, newest first": "&newestFirst=true",
    Waiting: "&state=waiting",
    Blocked: "&blocked=true",
    "Under way": "&state=fetching,delivering,picking,returning",
    Done: "&state=done&newestFirst=true",
    Cancelled: "&state=cancelled&newestFirst=true",
  },
  orders: {
    "All, newest first": "&newestFirst=true",
    Waiting: "&state=waiting",
    "Lacking goods": "&state=awaitingGoods",
    "Being picked": "&state=open",
    Done: "&state=done&newestFirst=true",
    Short: "&state=short,unfillable&newestFirst=true",
    Cancelled: "&state=cancelled&newestFirst=true",
  },
};

/** Returns what brings it up to date. */
export function bindFinder(): () => Promise<void> {
  const dialog = element("finder-dialog", HTMLDialogElement);
  const search = element("finder-search", HTMLInputElement);
  const filter = element("finder-filter", HTMLSelectElement);
  const pages = new Pages<Task | Order>("finder");
  const list = new LiveList<Task | Order>(
    "found",
    ({ id }) => id,
    (item) => ("lines" in item ? orderRow(item, true) : foundTaskRow(item)),
  );
  let kind = "tasks";

  for (const [name, filters] of Object.entries(FILTERS)) {
    element(`find-${name}`, HTMLElement).addEventListener("click", () => {
      kind = name;
      element("finder-title", HTMLElement).textContent = `Find ${name}`;
      Object.assign(search, { value: "", placeholder: name === "orders" ? "Part of an id or a SKU" : "Part of an id" });
      filter.replaceChildren(...Object.entries(filters).map(([label, query]) => new Option(label, query)));
      list.show([], true);
      dialog.showModal();
    });
  }
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());

  return async () => {
    if (!dialog.open) return;
    const text = search.value.trim();
    list.show(...(await pages.read(kind, filter.value + (text && `&search=${encodeURIComponent(text)}`))));
  };
}
