/** A figure that only rises. A mote may have run past the end of its run, so recent rises keep their times. */
export class Peak {
  private settled = 0;
  /** Each time, then its value. */
  private recent: number[] = [];

  get latest(): number {
    return this.recent.length > 0 ? this.recent[this.recent.length - 1] : this.settled;
  }

  /** Nobody will ask about a time before `settledUntil`. */
  offer(value: number, time: number, settledUntil: number): void {
    if (value <= this.latest) return;
    if (this.recent.length > 0 && this.recent[this.recent.length - 2] <= settledUntil) {
      this.settled = this.latest;
      this.recent = [];
    }
    this.recent.push(time);
    this.recent.push(value);
  }

  at(time: number): number {
    let value = this.settled;
    for (let i = 0; i < this.recent.length && this.recent[i] <= time; i += 2) value = this.recent[i + 1];
    return value;
  }
}
