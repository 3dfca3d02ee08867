/** The standing alarms, each with its cause, its age and what can be done about it. */

import { type Alarm, call, robotPath } from "viewer/console/api";
import { at, type Cell } from "viewer/console/cells";
import { letGoOn } from "viewer/console/incidents";
import { type Action, actionButton, LiveList } from "viewer/console/lists";
import type { Live } from "viewer/console/live";
import { hashOf } from "viewer/console/stations";
import { showLamp } from "viewer/console/status";
import { openStock } from "viewer/console/stock-dialog";
import type { Stage } from "viewer/floor/stage";
import { element, format, make } from "viewer/shared/page";

const SHOWN = 50;
const AGE_TICK_MILLISECONDS = 1000;
const SUBJECTS: Record<string, string> = {
  disk: "Disk:",
  broker: "Broker:",
  fleet: "Fleet:",
  station: "Station",
  count: "Count:",
};

/** An alarm without its age, which would have its row made anew all the time. */
type Standing = Omit<Alarm, "ageSeconds">;

/** Returns what brings the alarms up to date. */
export function bindAlarms(live: Live, stage: Stage): () => Promise<void> {
  const card = element("alarm-card", HTMLElement);
  const title = document.title;
  const list = new LiveList<Standing>(
    "alarms",
    ({ kind, robot, station }) => JSON.stringify([kind, robot, station]),
    row,
  );
  // Ages go by the server's clock, as that of a phone may be wrong.
  let serverClockLead = 0;

  function row({ kind, robot, station, cause, since, holdsAll }: Standing): HTMLElement {
    const age = Object.assign(make("time"), { dateTime: since, title: `Since ${new Date(since).toLocaleString()}` });
    const ending = robot !== null && holdsAll ? ". Every robot waits for it." : "";
    const item = make("li", make("p", age, make("b", robot ?? SUBJECTS[kind]), ` ${cause}${ending}`));
    if (robot !== null)
      item.append(make("div", ...actionsFor(kind, robot).map((action) => actionButton(robot, action))));
    if (station !== null)
      item.append(make("div", ...stationActions(station).map((action) => actionButton(at(station), action))));
    if (kind === "count")
      item.append(make("div", actionButton("stock", ["Show", "Show", async () => void openStock(true)])));
    return item;
  }

  function actionsFor(kind: string, robot: string): Action[] {
    const show = async (): Promise<undefined> => {
      stage.follow(live.robotIds.indexOf(robot));
      stage.reveal();
    };
    const action = (label: string, run: Action[2]): Action => [label, label, run];
    if (kind === "stopped") return [action("Show", show), action("Let it go on", () => letGoOn(robot))];
    return [
      action("Show", show),
      action("Try again", () => resolve(robot)),
      action("It is switched off at…", () => (live.floor.site ? pinToNode : pinToCell)(robot)),
    ];
  }

  function showAges(): void {
    for (const age of card.querySelectorAll("time"))
      age.textContent = formatAge((Date.now() + serverClockLead - Date.parse(age.dateTime)) / 1000);
  }

  function showCount(count: number): void {
    card.classList.toggle("raised", count > 0);
    document.title = count > 0 ? `(${count}) ${title}` : title;
    element("alarm-count", HTMLElement).textContent = count > SHOWN ? `first ${SHOWN} of ${format(count)}` : "";
    if (count === 0) showLamp("alarm-lamp", "good", "No alarms");
    else showLamp("alarm-lamp", "bad", count === 1 ? "1 alarm" : `${format(count)} alarms`);
  }

  setInterval(showAges, AGE_TICK_MILLISECONDS);
  element("alarm-lamp", HTMLElement).addEventListener("click", () => card.scrollIntoView({ block: "nearest" }));
  return async () => {
    const alarms = await call<Alarm[]>("GET", "alarms");
    const first = alarms.at(0);
    if (first) serverClockLead = Date.parse(first.since) + 1000 * first.ageSeconds - Date.now();
    list.show(alarms.slice(0, SHOWN).map(({ ageSeconds: _, ...standing }) => standing));
    showCount(alarms.length);
    showAges();
  };
}

/** There an operator can log off a picker who has gone, which frees the shelf and its robot. */
function stationActions(station: Cell): Action[] {
  const show = async (): Promise<undefined> => void location.assign(hashOf(station));
  return [["Open its picker's view", "Open its picker's view", show]];
}

function formatAge(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  if (minutes < 1) return `${Math.max(0, Math.floor(seconds))} s`;
  return minutes < 60 ? `${minutes} min` : `${format(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

async function resolve(robot: string, place: object = {}): Promise<string> {
  await call("POST", `${robotPath(robot)}/resolve`, place);
  return "The robots stop, and go on once the place of each is known.";
}

async function pinToNode(robot: string): Promise<string | undefined> {
  const node = prompt(`On which node does ${robot} stand, unable to move? Give its id.`);
  return node === null ? undefined : resolve(robot, { node: node.trim() });
}

async function pinToCell(robot: string): Promise<string | undefined> {
  const answer = prompt(`On which cell does ${robot} stand, unable to move? Give x, y.`);
  if (answer === null) return undefined;
  const [x, y] = (answer.match(/\d+/g) ?? []).map(Number);
  if (y === undefined) throw new Error("a cell is two numbers, such as 4, 7");
  return resolve(robot, { x, y });
}
