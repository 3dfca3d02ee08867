/** The console's list of robots. */

import { LiveList } from "viewer/console/lists";
import type { Live } from "viewer/console/live";
import { describeCharge } from "viewer/floor/conditions";
import { bindSearch, searchRobots } from "viewer/floor/robot-search";
import { typeNameOf } from "viewer/floor/robot-types";
import { describeActivity, LOOKS, lookOf } from "viewer/floor/scene";
import type { Stage } from "viewer/floor/stage";
import { element, format, make } from "viewer/shared/page";

const SHOWN = 100;

interface Entry {
  robot: number;
  id: string;
  look: string;
  activity: string;
  charge: string;
  isChosen: boolean;
}

/** Returns what brings the list up to date. */
export function bindRobotList(live: Live, stage: Stage): () => Promise<void> {
  const search = bindSearch(live, stage);
  const list = new LiveList<Entry>("robots", ({ id }) => id, row);

  function row({ robot, id, look, activity, charge, isChosen }: Entry): HTMLElement {
    const details = [typeNameOf(live.types, robot), charge].filter(Boolean).join(" · ");
    const button = make("button", make("b", id), make("span", activity), make("small", details));
    Object.assign(button, { type: "button", title: `Follow ${id}`, ariaPressed: String(isChosen) });
    button.addEventListener("click", () => {
      stage.follow(robot);
      stage.reveal();
    });
    const item = make("li", button);
    item.className = look;
    item.style.borderColor = `var(--${look})`;
    return item;
  }

  function entryOf(robot: number): Entry {
    const { frame } = live;
    return {
      robot,
      id: live.robotIds[robot],
      look: LOOKS[lookOf(frame, robot)],
      activity: live.troubleOf(robot) ?? describeActivity(frame, robot),
      charge: describeCharge(frame, robot),
      isChosen: robot === stage.view.selected,
    };
  }

  function find(): number[] {
    const found = searchRobots(live, search.value);
    if (search.value) return found;
    const { down } = live.frame;
    return [...found.filter((robot) => down[robot]), ...found.filter((robot) => !down[robot])];
  }

  function show(isAskedFor: boolean): void {
    const found = find();
    list.show(found.slice(0, SHOWN).map(entryOf), isAskedFor);
    const count = found.length > SHOWN ? `first ${SHOWN} of ${format(found.length)}` : format(found.length);
    element("robot-count", HTMLElement).textContent = count;
  }

  search.addEventListener("input", () => show(true));
  return async () => show(false);
}
