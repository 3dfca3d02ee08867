/** The report of a start-to-goal plan. */

import { STATES } from "viewer/floor/scene";
import { ARRIVED, type Plan, PlanReplay, UNDER_WAY } from "viewer/replay/plan-replay";
import { present } from "viewer/replay/playback";
import { plainSeries } from "viewer/shared/chart";
import { showFigures } from "viewer/shared/figures";
import { element, format, unpack } from "viewer/shared/page";

/** The keys of `aisleway solve --json`. */
interface Summary {
  status: string;
  objective: string;
  agents: number;
  cost: number;
  lowerBound: number;
  seconds: number;
}

const summary = JSON.parse(element("summary", HTMLScriptElement).text) as Summary;
const plan = JSON.parse(await unpack("data").text()) as Plan;
const replay = new PlanReplay(plan);
const { floor, moving, held } = replay;
const steps = moving.map((_, step) => step);
const gap =
  summary.status === "optimal"
    ? "proven optimal"
    : `the cost is ${format((100 * summary.cost) / summary.lowerBound - 100, 2)}% above it`;
const size =
  plan.vertices.length > 0 ? `Vertices ${format(plan.vertices.length)}` : `${floor.width} × ${floor.height} cells`;

element("subtitle", HTMLElement).textContent = `${size} · Robots ${format(summary.agents)}`;
showFigures([
  ["Cost", format(summary.cost), summary.objective],
  ["Lower bound", format(summary.lowerBound), gap],
  ["Steps", format(replay.lastStep), "until the last robot arrives"],
  ["Distance", format(moving.reduce((sum, count) => sum + count, 0)), "moves of all robots"],
  ["Time", `${format(summary.seconds, 2)} s`, "to plan"],
]);
present(
  replay,
  [
    { label: "Under way", background: `var(--${STATES[UNDER_WAY]})`, isRound: true, look: UNDER_WAY },
    { label: "Arrived", background: `var(--${STATES[ARRIVED]})`, isRound: true, look: ARRIVED },
    { label: "Goal", background: "radial-gradient(var(--wanted) 35%, transparent 40%)" },
  ],
  [
    {
      title: "Robots under way",
      note: "at each step",
      steps,
      series: [{ colour: STATES[UNDER_WAY], values: moving.map((count, step) => count + held[step]) }],
    },
    { title: "Robots waiting", note: "of those under way", steps, series: [plainSeries(held)] },
  ],
);
