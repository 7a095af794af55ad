import { TICKS_PER_SECOND, WIDE_ZERO } from './ticks.js';

/** Up to here, a quotient of whole numbers still rounds to the right one. */
const MAX_PRODUCT = 2 ** 52;

/** Numbers the edges of a signal whose frequency may change. An edge's time is rounded down to a tick. */
export class Oscillator {
  /** Moves by whole seconds, so that no product leaves the exact range of a double and no rounding adds up. */
  private baseTime = WIDE_ZERO;
  private baseEdge = WIDE_ZERO;

  /** `second` is how many ticks the mote takes for one second: more than a true one if its clocks run slow. */
  constructor(
    public hz: number,
    startTime: number,
    readonly second = TICKS_PER_SECOND,
  ) {
    this.baseTime = startTime;
  }

  timeOf(edge: number): number {
    const product = (edge - this.baseEdge) * this.second;
    if (product <= MAX_PRODUCT && product >= -MAX_PRODUCT) return this.baseTime + Math.floor(product / this.hz);
    this.moveBase((edge - this.baseEdge) / this.hz);
    return this.baseTime + Math.floor(((edge - this.baseEdge) * this.second) / this.hz);
  }

  /** Replaces so many edges, which are in order, by their times. */
  timesOf(edges: Float64Array, count: number): void {
    const { baseEdge, baseTime, second, hz } = this;
    const isNear = Math.max(edges[count - 1] - baseEdge, baseEdge - edges[0]) * second <= MAX_PRODUCT;
    if (isNear) for (let i = 0; i < count; i++) edges[i] = baseTime + Math.floor(((edges[i] - baseEdge) * second) / hz);
    else for (let i = 0; i < count; i++) edges[i] = this.timeOf(edges[i]);
  }

  /** What `timeOf` rounded away, in units of 1/hz tick. */
  remainderOf(edge: number): number {
    const time = this.timeOf(edge);
    return (edge - this.baseEdge) * this.second - (time - this.baseTime) * this.hz;
  }

  /** The first edge at or after `time`. */
  edgeFrom(time: number): number {
    const product = (time - this.baseTime) * this.hz;
    if (product <= MAX_PRODUCT && product >= -MAX_PRODUCT) return this.baseEdge + Math.ceil(product / this.second);
    this.moveBase((time - this.baseTime) / this.second);
    return this.baseEdge + Math.ceil(((time - this.baseTime) * this.hz) / this.second);
  }

  /** The period under way at `time` starts afresh at the new frequency. */
  retune(hz: number, time: number): void {
    this.baseEdge = this.edgeFrom(time + 1) - 1;
    this.baseTime = time;
    this.hz = hz;
  }

  private moveBase(roughSeconds: number): void {
    const seconds = Math.round(roughSeconds) + WIDE_ZERO;
    this.baseEdge += seconds * this.hz;
    this.baseTime += seconds * this.second;
  }
}

/** An oscillator behind a divider, such as MCLK. Its count runs on unbroken through changes of either. */
export class Clock {
  divider = 1;
  /** The source's edge at count 0, had the present setting always held. */
  private offset = WIDE_ZERO;

  constructor(public source: Oscillator) {}

  get hz(): number {
    return this.source.hz / this.divider;
  }

  edgeOf(count: number): number {
    return this.offset + (count + WIDE_ZERO) * this.divider;
  }

  timeOf(count: number): number {
    return this.source.timeOf(this.edgeOf(count));
  }

  /** Gives the times of the whole parts of so many counts, which are in order. */
  timesOf(counts: Float64Array, count: number, times: Float64Array): void {
    const { offset, divider } = this;
    for (let i = 0; i < count; i++) times[i] = offset + Math.floor(counts[i]) * divider;
    this.source.timesOf(times, count);
  }

  /** The first count at or after `time`. */
  countFrom(time: number): number {
    const edges = this.source.edgeFrom(time) - this.offset;
    return this.divider === 1 ? edges : Math.ceil(edges / this.divider);
  }

  /** `countFrom(timeOf(count) + ticks) - count`, or undefined if that is not the same for every count. */
  countsIn(ticks: number): number | undefined {
    const { hz, second } = this.source;
    const most = Math.ceil((ticks * hz) / second);
    return this.divider === 1 && most === Math.floor(((ticks - 1) * hz) / second) + 1 ? most : undefined;
  }

  /** The last count at or before `time`. */
  countAt(time: number): number {
    return this.countFrom(time + 1) - 1;
  }

  select(source: Oscillator, divider: number, time: number): void {
    if (source === this.source && divider === this.divider) return;
    this.offset = source.edgeFrom(time + 1) - 1 - this.countAt(time) * divider;
    this.source = source;
    this.divider = divider;
  }
}
