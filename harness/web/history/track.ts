import { RADIO_STATES, type RadioState } from '../../network/observer.js';
import { LANES } from '../replies.js';
import { Bins } from './bins.js';

/** A state is a set of lanes, one bit each. */
const STATES = 1 << LANES.length;
const RADIO_LANES: Readonly<Record<RadioState, number>> = {
  off: 0,
  listening: 0b0001,
  transmitting: 0b0011,
  receiving: 0b0101,
  interfered: 0b1001,
};
const RADIO_MASK = 0b1111;
const LEDS_SHIFT = LANES.indexOf('red');
const UNPOWERED = 1 << LANES.indexOf('unpowered');
export const CHUNK_CHANGES = 256;

export interface TrackLimits {
  /** May fall as motes are added. */
  chunks: number;
  readonly bins: number;
}

/** One mote's radio, LEDs and power: the latest changes exactly, and the whole run as averages. */
export class Track {
  private readonly bins: Bins;
  /** Each change is its time × STATES + the new state, which is exact in a double for the longest run. */
  private readonly chunks = [new Float64Array(CHUNK_CHANGES)];
  private usedOfLast = 1;
  private state = 0;
  private sinceUs: number;

  constructor(
    readonly startUs: number,
    private readonly limits: TrackLimits,
  ) {
    this.bins = new Bins(limits.bins);
    this.sinceUs = startUs;
    this.chunks[0][0] = startUs * STATES;
  }

  get radio(): RadioState {
    return RADIO_STATES.find((name) => RADIO_LANES[name] === (this.state & RADIO_MASK))!;
  }

  get leds(): number {
    return (this.state >> LEDS_SHIFT) & 7;
  }

  get isPowered(): boolean {
    return (this.state & UNPOWERED) === 0;
  }

  get exactFromUs(): number {
    return Math.floor(this.chunks[0][0] / STATES);
  }

  setRadio(timeUs: number, radio: RadioState): void {
    this.change(timeUs, RADIO_MASK, RADIO_LANES[radio]);
  }

  setLeds(timeUs: number, lit: number): void {
    this.change(timeUs, 7 << LEDS_SHIFT, (lit & 7) << LEDS_SHIFT);
  }

  setPower(timeUs: number, on: boolean): void {
    this.change(timeUs, UNPOWERED, on ? 0 : UNPOWERED);
  }

  /** The averages, brought up to `nowUs`. */
  binsAt(nowUs: number): Bins {
    this.settle(nowUs);
    return this.bins;
  }

  /** Calls back for each stretch of one state that overlaps the interval, as far back as they are kept. */
  visit(fromUs: number, toUs: number, visitor: (fromUs: number, toUs: number, state: number) => void): void {
    const { chunks } = this;
    const first = chunks.findLastIndex((chunk) => chunk[0] < fromUs * STATES);
    let [sinceUs, state] = [fromUs, 0];
    for (let index = Math.max(0, first); index < chunks.length && sinceUs < toUs; index++) {
      for (const change of index === chunks.length - 1 ? chunks[index].subarray(0, this.usedOfLast) : chunks[index]) {
        const atUs = Math.floor(change / STATES);
        if (atUs > sinceUs) {
          if (state !== 0) visitor(sinceUs, Math.min(atUs, toUs), state);
          if ((sinceUs = atUs) >= toUs) return;
        }
        state = change - atUs * STATES;
      }
    }
    if (state !== 0 && sinceUs < toUs) visitor(sinceUs, toUs, state);
  }

  private settle(timeUs: number): void {
    if (timeUs <= this.sinceUs) return;
    this.bins.add(this.sinceUs, timeUs, this.state);
    this.sinceUs = timeUs;
  }

  private change(timeUs: number, mask: number, lanes: number): void {
    const state = (this.state & ~mask) | lanes;
    if (state === this.state) return;
    this.settle(Math.floor(timeUs));
    this.state = state;
    const { chunks } = this;
    if (this.usedOfLast === CHUNK_CHANGES) {
      const spare = chunks.splice(0, chunks.length + 1 - this.limits.chunks).at(0);
      chunks.push(spare ?? new Float64Array(CHUNK_CHANGES));
      this.usedOfLast = 0;
    }
    chunks[chunks.length - 1][this.usedOfLast++] = this.sinceUs * STATES + state;
  }
}
