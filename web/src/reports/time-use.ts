/** Where the robots' time goes, and what limits the run. */

import { element, format, make } from "viewer/shared/page";

/** The keys of the summary's `robotTime`, each with its label and colour. */
const USES = {
  drivingEmpty: ["Driving empty", "fetching"],
  drivingLoaded: ["Driving loaded", "returning"],
  lifting: ["Lifting", "wanted"],
  pickedFrom: ["Being picked from", "picking"],
  queueing: ["Queueing", "delivering"],
  blocked: ["Blocked", "fault"],
  charging: ["Charging", "charging"],
  down: ["Broken down", "zone"],
  idle: ["Idle", "shelf"],
};

const LIMITS: Record<string, string | undefined> = {
  robots: "The robots limit this run: they seldom wait, so more of them would get more done.",
  pickers: "The pickers limit this run: robots queue for the stations.",
  traffic: "Traffic limits this run: the robots are in one another's way.",
  chargers: "The chargers limit this run: robots spend too long waiting for a charge.",
  work: "The work limits this run: too little of it is released to keep the fleet busy.",
};

export function showTimeUse(shares: Record<string, number | undefined>, limitedBy = ""): void {
  const bar = make("div");
  const legend = make("ul");
  for (const [key, [label, colour]] of Object.entries(USES)) {
    const share = shares[key];
    if (!share) continue;
    const percent = share < 0.005 ? "<1%" : `${format(100 * share)}%`;
    const part = bar.appendChild(make("span"));
    const swatch = make("i");
    part.title = `${label} ${percent}`;
    part.style.flexGrow = String(1000 * share);
    part.style.background = `var(--${colour})`;
    swatch.style.background = `var(--${colour})`;
    legend.append(make("li", swatch, label, make("b", percent)));
  }
  legend.className = "legend";
  const figure = element("time-use", HTMLElement);
  figure.append(make("figcaption", "Where the robots' time goes", make("span", LIMITS[limitedBy] ?? "")), bar, legend);
  figure.hidden = !bar.hasChildNodes();
}
