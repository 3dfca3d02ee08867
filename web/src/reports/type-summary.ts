/** The figures of each type of robot. */

import { type Heading, showTable } from "viewer/shared/figures";
import { format } from "viewer/shared/page";

/** An entry of the summary's `types`. A timeline does not tell the robots' use or their charges. */
export interface TypeFigures {
  name: string;
  robots: number;
  lifts: number;
  metres: number;
  leastCharge: number | null;
  robotUse?: number;
  charges?: number;
}

type Column = [heading: Heading, valueFor: (type: TypeFigures) => string | undefined];

const percent = (share: number | null | undefined): string | undefined =>
  typeof share === "number" ? `${format(100 * share)}%` : undefined;

const COLUMNS: Column[] = [
  ["Robot type", ({ name }) => name],
  ["Robots", ({ robots }) => format(robots)],
  [["Lifts", "in all"], ({ lifts }) => format(lifts)],
  [["Lifts", "a robot"], ({ lifts, robots }) => format(lifts / robots, 1)],
  [["Distance", "metres a robot"], ({ metres, robots }) => format(metres / robots)],
  [["On a trip", "% of the time"], ({ robotUse }) => percent(robotUse)],
  [
    ["Charges", "in all"],
    ({ charges, leastCharge }) => (charges === undefined || leastCharge === null ? undefined : format(charges)),
  ],
  [["Least charge", "% of full"], ({ leastCharge }) => percent(leastCharge)],
];

export function showTypes(types: TypeFigures[]): void {
  const columns = COLUMNS.filter(([, valueFor]) => types.some((type) => valueFor(type) !== undefined));
  showTable(
    columns.map(([heading]) => heading),
    types.map((type) => columns.map(([, valueFor]) => valueFor(type) ?? "–")),
    "types",
  );
}
