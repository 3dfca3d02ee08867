/** The list of real robots that need a person. */

import { type Attention, attempt, call } from "viewer/api";
import { element, make } from "viewer/page";

export function showAttention(all: Attention[]): void {
  const list = element("attention", HTMLElement);
  const content = JSON.stringify(all);
  if (list.dataset.content === content) return;
  list.dataset.content = content;
  list.hidden = all.length === 0;
  list.replaceChildren(...all.map(row));
}

function row({ robot, problem, holdsAll }: Attention): HTMLElement {
  const resolve = async (cell?: object): Promise<string> => {
    await call("POST", `robots/${encodeURIComponent(robot)}/resolve`, cell ?? {});
    return "The robots stop, and go on once each stands on a known cell.";
  };
  const [retry, pin] = [make("button", "Try again"), make("button", "It is switched off at…")];
  retry.addEventListener("click", () => attempt(() => resolve()));
  pin.addEventListener("click", () =>
    attempt(async () => {
      const answer = prompt(`On which cell does ${robot} stand, unable to move? Give x, y.`);
      if (answer === null) return undefined;
      const [x, y] = (answer.match(/\d+/g) ?? []).map(Number);
      if (y === undefined) throw new Error("a cell is two numbers, such as 4, 7");
      return resolve({ x, y });
    }),
  );
  return make(
    "li",
    make("span", make("b", robot), ` ${problem}${holdsAll ? ". Every robot waits for it." : ""}`),
    retry,
    pin,
  );
}
