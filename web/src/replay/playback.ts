/** Joins a recording to the stage, the charts and the player. */

import type { LegendEntry } from "viewer/floor/legend";
import { bindSearchWithSuggestions } from "viewer/floor/robot-search";
import type { Recording } from "viewer/floor/scene";
import { Stage } from "viewer/floor/stage";
import { Player } from "viewer/replay/player";
import { Chart, type ChartData } from "viewer/shared/chart";

export function present(replay: Recording, entries: LegendEntry[], chartData: ChartData[]): void {
  const player = new Player(replay, (step, share) => {
    replay.seek(step);
    stage.draw(replay.posesAt(share));
    for (const chart of charts) chart.draw(step + share);
  });
  const stage = new Stage(replay, entries, () => player.redraw());
  const charts = chartData.map((data) => new Chart(data, (step) => player.seek(step), replay.tick, replay.clock));
  bindSearchWithSuggestions(replay, stage);
  Object.assign(stage.keys, {
    " ": () => player.toggle(),
    ArrowLeft: () => player.stepBy(-1),
    ArrowRight: () => player.stepBy(1),
  });
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) player.toggle();
}
