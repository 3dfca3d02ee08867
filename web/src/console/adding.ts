/** Adds a task, order or receipt once, however often a lost answer makes someone try. */

import { Refusal, send } from "viewer/console/api";

/** The ids of the requests that have had no answer, by what they asked for. */
const unanswered = new Map<string, string>();

export async function add<T>(kind: string, body: object, typedId = "", query = ""): Promise<T> {
  const key = JSON.stringify([kind, body, typedId.trim()]);
  const earlier = unanswered.get(key);
  const id = earlier ?? (typedId.trim() || newId(kind));
  unanswered.set(key, id);
  try {
    const { status, answer } = await send<T>("POST", `${kind}s${query}`, { id, ...body });
    if (status === 200 && !earlier) throw new Refusal(`the id '${id}' is used already, so nothing was added`, 409);
    unanswered.delete(key);
    return answer;
  } catch (error) {
    if (!(error instanceof Refusal))
      throw new Error(`${(error as Error).message}. Try again: it will not be added twice`);
    // What a full disk has refused may still be stored later.
    if (error.status < 500) unanswered.delete(key);
    throw error;
  }
}

// Only a page that comes over TLS has `randomUUID`.
function newId(kind: string): string {
  const digits = [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0"));
  return `${kind === "receipt" ? "g" : kind[0]}-${digits.join("")}`;
}
