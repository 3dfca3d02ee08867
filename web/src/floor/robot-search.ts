/** Finding robots by what a person types. */

import { typeNameOf } from "viewer/floor/robot-types";
import { describeActivity, type Subject } from "viewer/floor/scene";
import type { Stage } from "viewer/floor/stage";
import { element } from "viewer/shared/page";

const MOST_SUGGESTIONS = 20;

/** The robot with just this id, then those whose id holds the text, and then those whose type or activity does. */
export function searchRobots({ robotIds, types, frame }: Subject, typed: string): number[] {
  const text = typed.trim().toLowerCase();
  const exact: number[] = [];
  const byId: number[] = [];
  const byActivity: number[] = [];
  robotIds.forEach((id, robot) => {
    if (id === typed) exact.unshift(robot);
    else if (id.toLowerCase() === text) exact.push(robot);
    else if (id.toLowerCase().includes(text)) byId.push(robot);
    else if (typeNameOf(types, robot)?.toLowerCase().includes(text)) byActivity.push(robot);
    else if ((frame.down[robot] ? "stopped" : describeActivity(frame, robot)).includes(text)) byActivity.push(robot);
  });
  return exact.concat(byId, byActivity);
}

/** Has the search box follow its best match on Enter, and take the focus on `/`. */
export function bindSearch(subject: Subject, stage: Stage): HTMLInputElement {
  const search = element("find", HTMLInputElement);
  stage.keys["/"] = () => search.select();
  search.addEventListener("input", () => search.setCustomValidity(""));
  search.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    const best = searchRobots(subject, search.value).at(0);
    if (best === undefined) {
      search.setCustomValidity(`No robot matches '${search.value}'.`);
      search.reportValidity();
      return;
    }
    search.blur();
    stage.follow(best);
    stage.reveal();
  });
  return search;
}

/** For a page with no list of robots: the search box suggests ids, and follows the one that is chosen. */
export function bindSearchWithSuggestions(subject: Subject, stage: Stage): void {
  const search = bindSearch(subject, stage);
  const suggest = (): void => {
    const found = searchRobots(subject, search.value).slice(0, MOST_SUGGESTIONS);
    search.list?.replaceChildren(...found.map((robot) => new Option(subject.robotIds[robot])));
  };
  search.addEventListener("focus", suggest);
  search.addEventListener("input", (event) => {
    const wasChosen = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
    if (wasChosen && subject.robotIds.includes(search.value)) search.form?.requestSubmit();
    else suggest();
  });
}
