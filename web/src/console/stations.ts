/** The list of stations, with their pickers and order slots. */

import { at, type Cell } from "viewer/console/cells";
import { LiveList } from "viewer/console/lists";
import type { Station } from "viewer/console/order-api";
import { make } from "viewer/shared/page";

const list = new LiveList<Station>("stations", hashOf, row);

export function showStations(all: Station[], confirmsStows: boolean): void {
  list.show(all.filter((station) => !station.isForStowing || confirmsStows || station.picker === "off"));
}

export function nameOf(station: Station): string {
  return "name" in station ? station.name : at(station);
}

/** The address of a station's picker's view. */
export function hashOf(station: Station | Cell): string {
  if (typeof station === "string") return `#station=${encodeURIComponent(station)}`;
  if ("name" in station) return hashOf(station.name);
  return `#station=${station.x},${station.y}${station.level ? `,${station.level}` : ""}`;
}

function row(station: Station): HTMLElement {
  const { slots, orders, pick, picker, isForStowing } = station;
  const link = Object.assign(make("a", nameOf(station)), { href: hashOf(station), title: "Open the picker's view" });
  const meter = Object.assign(make("meter"), { max: slots, value: orders.length, ariaLabel: "Slots in use" });
  const use = isForStowing ? "goods in" : `${slots - orders.length} of ${slots} slots free`;
  const item = make("li", link, ...(isForStowing || picker !== "on" ? [] : [meter]), make("span", use));
  if (picker === "off") item.append(make("em", "logged off"));
  else if (picker === "away") item.append(make("strong", make("em", "picker away")));
  else if (pick) item.append(make("strong", isForStowing ? "stow" : "pick"));
  item.style.borderColor = `var(--${picker === "on" ? (pick ? "picking" : "station") : "fault"})`;
  return item;
}
