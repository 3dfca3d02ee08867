/** The report of `aisleway sweep`. */

import { answerCard } from "viewer/reports/answer";
import { type Case, caseColour, drawCurves, isDashed } from "viewer/reports/curves";
import { type Heading, showFigures, showTable } from "viewer/shared/figures";
import { element, format, keepFitted, make } from "viewer/shared/page";

interface Answer {
  headline: string;
  assumptions: string[];
  limit: string;
  next: string[];
}

const { answer, unit, runs, cases } = JSON.parse(element("summary", HTMLScriptElement).text) as {
  answer: Answer;
  unit: string;
  runs: number;
  cases: Case[];
};
const sizes = cases.flatMap((one) => one.sizes.map((size) => ({ ...size, label: one.label })));
const hasDueTimes = sizes.some((size) => size.onTime !== undefined);
const percent = (share: number): string => `${format(100 * share)}%`;
const named = <T>(first: T, rest: T[]): T[] => (cases.length > 1 ? [first, ...rest] : rest);

element("subtitle", HTMLElement).textContent = `Throughput against the size of the fleet · ${format(runs)} runs`;
element("figures", HTMLElement).before(
  answerCard(
    answer.headline,
    [["What this assumes", answer.assumptions]],
    [
      ["What limits the floor", [answer.limit]],
      ["What to do next", answer.next],
    ],
  ),
);
if (cases.length === 1) showHeadlines(cases[0]);
element("charts", HTMLElement).append(chart());
showTable(
  named<Heading>("Case", [
    "Robots",
    ["Throughput", unit],
    ["95% interval", unit],
    ...(hasDueTimes ? [["On time", "% of orders"] as Heading] : []),
    ["Robot use", "% of the time"],
    ["Busiest station", "% of the time"],
    ["Longest queue", "robots, on average"],
    ["Charger use", "% of the time"],
  ]),
  sizes.map((size) =>
    named(size.label, [
      format(size.robots),
      format(size.throughput, 1),
      size.low === null || size.high === null ? "–" : `${format(size.low, 1)} to ${format(size.high, 1)}`,
      ...(hasDueTimes ? [size.onTime === undefined ? "–" : `${format(Math.floor(10 * size.onTime) / 10, 1)}%`] : []),
      percent(size.robotUse),
      size.stationUse > 0 ? percent(size.stationUse) : "–",
      size.stationUse > 0 || size.stationQueue > 0 ? format(size.stationQueue, 1) : "–",
      size.chargerUse > 0 ? percent(size.chargerUse) : "–",
    ]),
  ),
);

function showHeadlines({ target, needed, levelsOffAt, limit }: Case): void {
  const figures: [string, string, string][] = [
    ["Best throughput", format(Math.max(...sizes.map((size) => size.throughput)), 1), unit],
    [
      "Levels off at",
      levelsOffAt === null ? "–" : format(levelsOffAt),
      levelsOffAt === null ? "not in this range" : "robots",
    ],
    ["Limited by", limit ?? "–", "with the largest fleet"],
  ];
  if (target !== null)
    figures.unshift([
      "Robots needed",
      needed === null ? "out of reach" : format(needed),
      `for ${format(target)} ${unit}`,
    ]);
  showFigures(figures);
}

function chart(): HTMLElement {
  const canvas = document.createElement("canvas");
  Object.assign(canvas, {
    role: "img",
    ariaLabel: "Throughput against the size of the fleet; the table has the figures",
  });
  keepFitted(canvas, () => drawCurves(canvas, cases));
  const findings = cases.map((one, index) => {
    const item = make(
      "li",
      ...(one.label ? [make("b", one.label)] : []),
      ...one.findings.map((text) => make("p", text)),
    );
    item.style.borderLeft = `4px ${isDashed(index) ? "dashed" : "solid"} var(--${caseColour(index)})`;
    return item;
  });
  const note = `${unit} · bands are 95% confidence intervals · a ring marks where a curve levels off`;
  const figure = make("figure", make("figcaption", "Throughput", make("span", note)), canvas, make("ul", ...findings));
  figure.className = "card curves";
  return figure;
}
