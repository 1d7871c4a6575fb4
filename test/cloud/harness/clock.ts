/** Real time, plus what has been skipped. Nothing that sleeps on it wakes until time is skipped. */
export class Clock {
  skipped = 0;
  sleepers = [];

  now() {
    return Date.now() + this.skipped;
  }

  skip(milliseconds) {
    this.skipped += Math.max(0, milliseconds);
    const due = this.sleepers.filter(({ until }) => until <= this.now());
    this.sleepers = this.sleepers.filter((sleeper) => !due.includes(sleeper));
    for (const { wake } of due) wake();
  }

  skipToNext() {
    this.skip(Math.min(...this.sleepers.map(({ until }) => until)) - this.now() + 1);
  }

  sleepUntil(until) {
    return new Promise((wake) => this.sleepers.push({ until, wake }));
  }
}
