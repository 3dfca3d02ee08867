/** What the console's dialogs have in common. */

import { attempt } from "viewer/console/status";
import type { Place } from "viewer/floor/site";
import { element } from "viewer/shared/page";

/** Has a dialog's form run an action, and close unless it fails or gives nothing; if it fails, the dialog says why. */
export function onSubmit(dialog: HTMLDialogElement, action: () => Promise<string | undefined>): void {
  const problem = dialog.querySelector(".problem") as HTMLElement;
  let isBusy = false;
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => problem.replaceChildren());
  dialog.addEventListener("submit", async (event) => {
    event.preventDefault();
    // A second press while a slow server answers would do it twice.
    if (isBusy) return;
    isBusy = true;
    try {
      const text = await action();
      if (text === undefined) return;
      dialog.close();
      await attempt(async () => text);
    } catch (error) {
      problem.replaceChildren((error as Error).message);
    } finally {
      isBusy = false;
    }
  });
}

/** Fills a list of suggestions. */
export function offer(list: string, places: Place[]): void {
  const options = element(list, HTMLDataListElement);
  for (const { id, kind } of places) options.append(new Option(kind, id));
}

/** Asks before something that cannot be taken back. The action, such as "Cancel task t1", is the title and the button. */
export function confirmAction(action: string, consequence: string, refusal = "Keep it"): Promise<boolean> {
  const dialog = element("confirm-dialog", HTMLDialogElement);
  // An answer belongs to the one question that was read.
  if (dialog.open) return Promise.resolve(false);
  element("confirm-title", HTMLElement).textContent = `${action}?`;
  element("confirm-text", HTMLElement).textContent = consequence;
  element("confirm-no", HTMLElement).textContent = refusal;
  const yes = element("confirm-yes", HTMLElement);
  yes.textContent = action;
  // The button may appear under the second half of a double click.
  yes.onclick = (event) => {
    if (event.detail > 1) event.preventDefault();
  };
  dialog.showModal();
  return new Promise((answer) => {
    dialog.onsubmit = ({ submitter }) => answer(submitter === yes);
    dialog.oncancel = () => answer(false);
  });
}
