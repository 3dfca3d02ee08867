/** A study's answer in words. */

import { make } from "viewer/shared/page";

type Part = [title: string, sentences: string[]];

/** Each further argument is a column. */
export function answerCard(headline: string, ...columns: Part[][]): HTMLElement {
  const card = make("section", make("h2", headline), ...columns.map((parts) => make("div", ...parts.flatMap(partOf))));
  card.className = "card answer";
  return card;
}

function partOf([title, sentences]: Part): HTMLElement[] {
  if (sentences.length === 0) return [];
  const list = make("ul", ...sentences.map((text) => make("li", ...withFlags(text))));
  return title ? [make("h3", title), list] : [list];
}

/** Sets flags apart, so that a line does not break at their hyphens. */
function withFlags(text: string): (string | HTMLElement)[] {
  return text.split(/(--[a-z-]+)/).map((part, index) => (index % 2 === 1 ? make("code", part) : part));
}
