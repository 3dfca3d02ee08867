/** The moment of a run's second 0, as `TimelinePacker.cs` writes it. Without a date, only its time of day counts. */
export interface Start {
  /** Such as "2026-03-16T08:00:00", on the site's own clocks. */
  moment: string;
  hasDate: boolean;
}

export const DAY = 86_400;

/** Tells the seconds of a run as times of day. It works in UTC, so that the reader's own time zone changes nothing. */
export class WallClock {
  /** The seconds from midnight to second 0. */
  readonly offset: number;

  readonly #start: number;
  readonly #hasDate: boolean;

  constructor({ moment, hasDate }: Start) {
    const start = new Date(`${moment}Z`);
    this.#start = start.getTime();
    this.#hasDate = hasDate;
    this.offset = (this.#start - start.setUTCHours(0, 0, 0, 0)) / 1000;
  }

  /** Such as "08:03", or "08:03:20". */
  time(seconds: number, showsSeconds = false): string {
    return this.#at(seconds)
      .toISOString()
      .substring(11, showsSeconds ? 19 : 16);
  }

  /** Such as "16 Mar", or with no date "day 2". */
  day(seconds: number): string {
    if (!this.#hasDate) return `day ${this.#daysAt(seconds) + 1}`;
    return this.#at(seconds).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
  }

  /** The time, after its day if that is not the day of `now`. */
  brief(seconds: number, now = 0): string {
    return this.#daysAt(seconds) === this.#daysAt(now)
      ? this.time(seconds)
      : `${this.day(seconds)} ${this.time(seconds)}`;
  }

  /** Such as "16 Mar 08:03:20". A first day that has no date goes without saying. */
  full(seconds: number): string {
    const time = this.time(seconds, true);
    return this.#hasDate || this.#daysAt(seconds) > 0 ? `${this.day(seconds)} ${time}` : time;
  }

  #at(seconds: number): Date {
    return new Date(this.#start + Math.round(1000 * seconds));
  }

  #daysAt(seconds: number): number {
    return Math.floor(Math.round(1000 * (this.offset + seconds)) / (1000 * DAY));
  }
}
