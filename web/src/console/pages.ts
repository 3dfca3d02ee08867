/** Going to and fro through one of the server's long lists. */

import { call } from "viewer/console/api";
import { element, format } from "viewer/shared/page";

const PAGE = 50;

export class Pages<T> {
  readonly #note: HTMLElement;
  readonly #back: HTMLButtonElement;
  readonly #on: HTMLButtonElement;
  /** Where each page begins, up to the one that is shown. */
  #starts = ["0"];
  #next: string | null = null;
  #path = "";
  #shown = "";

  constructor(name: string) {
    this.#note = element(`${name}-note`, HTMLElement);
    this.#back = element(`${name}-back`, HTMLButtonElement);
    this.#on = element(`${name}-on`, HTMLButtonElement);
    this.#back.addEventListener("click", () => this.#starts.length > 1 && this.#starts.pop());
    this.#on.addEventListener("click", () => {
      if (this.#next) this.#starts.push(this.#next);
      this.#next = null;
    });
  }

  /** The present page of a list, or the first of another; and whether that is another page than last time. */
  async read(list: string, query: string): Promise<[rows: T[], isOther: boolean]> {
    const path = `${list}?limit=${PAGE}${query}`;
    if (path !== this.#path) [this.#path, this.#starts] = [path, ["0"]];
    const [asked, first] = [`${path}&after=${this.#starts.at(-1)}`, (this.#starts.length - 1) * PAGE];
    const page = await call<Record<string, T[]> & { next: string | null }>("GET", asked);
    const rows = page[list];
    this.#next = page.next && new URLSearchParams(page.next.split("?")[1]).get("after");
    this.#back.disabled = first === 0;
    this.#on.disabled = !this.#next;
    this.#back.hidden = this.#on.hidden = first === 0 && !this.#next;
    const none = first === 0 ? "Nothing is found." : "There are no more.";
    this.#note.textContent = rows.length === 0 ? none : `${format(first + 1)} to ${format(first + rows.length)}`;
    const isOther = asked !== this.#shown;
    this.#shown = asked;
    return [rows, isOther];
  }
}
