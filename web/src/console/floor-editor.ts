/** The dialog in which a floor is drawn, checked, downloaded and run. */

import { call } from "viewer/console/api";
import { confirmAction, onSubmit } from "viewer/console/dialogs";
import type { Live } from "viewer/console/live";
import { Sketch } from "viewer/console/sketch";
import { element, format } from "viewer/shared/page";
import type { Point } from "viewer/shared/point";

/** The key under which the browser keeps a drawing that differs from the running floor. */
const DRAFT = `floor at ${location.pathname}`;

interface Findings {
  isSound: boolean;
  fault: string | null;
  findings: string[];
  unreachable: Point[];
}

export function bindFloorEditor(live: Live, layout: string[]): void {
  const dialog = element("floor-dialog", HTMLDialogElement);
  const verdict = element("verdict", HTMLElement);
  const input = (id: string): HTMLInputElement => element(id, HTMLInputElement);
  const click = (id: string, action: () => unknown): void => element(id, HTMLElement).addEventListener("click", action);
  let checkTimer: number | undefined;
  const sketch = new Sketch(element("sketch", HTMLCanvasElement), () => {
    const draft = sketch.rows.join("\n");
    if (draft === layout.join("\n")) localStorage.removeItem(DRAFT);
    else localStorage.setItem(DRAFT, draft);
    clearTimeout(checkTimer);
    checkTimer = setTimeout(() => check().catch(complain), 150);
  });

  function complain({ message }: Error): void {
    verdict.textContent = message;
    verdict.className = "bad";
  }

  async function check(): Promise<void> {
    const { isSound, fault, findings, unreachable } = await call<Findings>("POST", "floor/check", {
      layout: sketch.rows,
    });
    sketch.mark(unreachable);
    verdict.textContent = [...(fault ? [`This floor cannot be run: ${fault}.`] : []), ...findings].join(" ");
    verdict.className = isSound ? "" : "bad";
  }

  click("edit", () => {
    if (sketch.rows.length === 1 && sketch.rows[0] === ".") {
      sketch.rows = localStorage.getItem(DRAFT)?.split("\n") ?? layout;
      input("new-robots").valueAsNumber = live.robotIds.length;
    }
    dialog.showModal();
  });
  click("running", () => {
    sketch.rows = layout;
  });
  element("brushes", HTMLElement).addEventListener("change", ({ target }) => {
    sketch.brush = (target as HTMLInputElement).value;
  });
  click("blank", () => {
    const size = ["blank-width", "blank-height"].map(input);
    if (size.every((field) => field.reportValidity()))
      sketch.rows = Array(size[1].valueAsNumber).fill(".".repeat(size[0].valueAsNumber));
  });
  click("blocks", () =>
    call<string[]>(
      "GET",
      `floor/blocks?rows=${input("block-rows").value}&columns=${input("block-columns").value}&lanes=${input("lanes").checked}`,
    ).then((rows) => {
      sketch.rows = rows;
    }, complain),
  );
  click("download", () => {
    const href = URL.createObjectURL(new Blob([`${sketch.rows.join("\n")}\n`]));
    Object.assign(document.createElement("a"), { href, download: "floor.layout" }).click();
  });
  onSubmit(dialog, async () => {
    const open = (live.figures?.tasksWaiting ?? 0) + (live.figures?.robotsBusy ?? 0);
    const { width, height } = live.floor;
    const tasks = open > 0 ? ` Its open tasks are cancelled: ${format(open)} now.` : "";
    const action = `Replace the running ${width} × ${height} floor`;
    if (!(await confirmAction(action, `Its layout and robots are not kept.${tasks}`))) return undefined;
    await call("PUT", `floor?force=${open > 0}`, {
      layout: sketch.rows,
      robots: input("new-robots").valueAsNumber,
      tasks: input("new-tasks").valueAsNumber,
    });
    localStorage.removeItem(DRAFT);
    return "The new floor is running.";
  });
}
