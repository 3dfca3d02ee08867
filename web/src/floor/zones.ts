/** The zone planners' borders, exits and roads. */

export interface Link {
  x: number;
  y: number;
  to: string;
}

export interface Zones {
  areas: { x: number; y: number; width: number; height: number }[];
  loadedExits: Link[];
  unloadedExits: Link[];
  roads: Link[];
}
