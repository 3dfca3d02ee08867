/** Keeps the console in touch with a server that may go away at any moment. */

import { apiUrl, call, type Figures, type FloorView, UNREACHABLE } from "viewer/console/api";
import type { Frame } from "viewer/console/live";
import { showContact } from "viewer/console/status";

const RETRY_MILLISECONDS = 1000;
/** The server sends a frame at least every 15 s, and a broken network may give no error at all. */
const LONGEST_SILENCE_MILLISECONDS = 35000;

/** What the page is built for. If that changes, the page is loaded anew. */
export interface Setup {
  floorView: FloorView;
  hasStock: boolean;
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

/** Asks until the server answers. */
export async function awaitSetup(): Promise<Setup> {
  while (true) {
    try {
      const floorView = await call<Setup["floorView"]>("GET", "floor?sideBySide=true");
      const { orders } = await call<Figures>("GET", "figures");
      return { floorView, hasStock: orders !== null };
    } catch (error) {
      showContact((error as Error).message);
      await pause(RETRY_MILLISECONDS);
    }
  }
}

/** Passes on the server's frames for as long as it serves this setup. */
export async function receiveFrames(setup: Setup, take: (frame: Frame) => void): Promise<void> {
  const isSame = (other: Setup): boolean => JSON.stringify(other) === JSON.stringify(setup);
  while ((await stream(take, isSame)) === "lost") {
    showContact(UNREACHABLE);
    await pause(RETRY_MILLISECONDS);
    // Unlike the stream, a request says why it fails.
    await awaitSetup();
  }
  location.reload();
}

function stream(take: (frame: Frame) => void, isSame: (setup: Setup) => boolean): Promise<"lost" | "replaced"> {
  const source = new EventSource(apiUrl("live"));
  let floorNumber: number | undefined;
  let watchdog: number | undefined;
  return new Promise<"lost" | "replaced">((end) => {
    const expectMore = (): void => {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => end("lost"), LONGEST_SILENCE_MILLISECONDS);
    };
    expectMore();
    source.addEventListener("error", () => end("lost"));
    source.addEventListener("open", async () => {
      if (!isSame(await awaitSetup())) end("replaced");
    });
    source.addEventListener("message", ({ data }) => {
      const frame = JSON.parse(data as string) as Frame;
      floorNumber ??= frame.floor;
      if (frame.floor !== floorNumber) return end("replaced");
      expectMore();
      showContact(null);
      take(frame);
    });
  }).finally(() => {
    clearTimeout(watchdog);
    source.close();
  });
}

/** Runs a request when its answer may have changed, but one at a time and with a pause after each. */
export function keepFresh(request: () => Promise<void>, milliseconds: number): () => void {
  let isBusy = false;
  let isStale = false;
  return async () => {
    isStale = true;
    if (isBusy) return;
    for (isBusy = true; isStale; await pause(milliseconds)) {
      isStale = false;
      // The stream reports a lost server, and its return brings a new try.
      await request().catch(() => undefined);
    }
    isBusy = false;
  };
}
