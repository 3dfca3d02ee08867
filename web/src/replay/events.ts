/** An event of a trace or a timeline. */
export interface RunEvent {
  type: string;
  task?: string | undefined;
  robot?: number | undefined;
  x?: number;
  y?: number;
  /** On a site, the places of a task. */
  from?: string;
  to?: string;
  order?: string;
  receipt?: string;
  sku?: string;
  units?: number;
  lines?: Record<string, number>;
  /** For a lift, the picks, takes and stows of its trip. The viewer counts them. */
  work?: number;
}
