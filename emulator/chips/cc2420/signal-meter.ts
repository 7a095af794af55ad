import { SYMBOL_TICKS } from './air.js';

const SAMPLES = 8;
/** RSSI_VAL is the power in dBm plus this (SWRS041 23). */
const RSSI_OFFSET = 45;
export const SILENCE_DBM = -100;

/** RSSI: the mean of the last 8 samples of the signal, taken a symbol apart from when it changes. */
export class SignalMeter {
  /** The samples before `firstSample`, oldest first. */
  private readonly history = new Float64Array(SAMPLES).fill(SILENCE_DBM);
  private dbm = SILENCE_DBM;
  /** The first sample of the present level. */
  private firstSample = -Infinity;

  change(time: number, dbm: number): void {
    const { history } = this;
    const taken = this.samplesBy(time - 1);
    for (let i = 0; i < SAMPLES; i++) history[i] = i + taken < SAMPLES ? history[i + taken] : this.dbm;
    this.firstSample = taken === SAMPLES ? time : this.firstSample + taken * SYMBOL_TICKS;
    this.dbm = dbm;
  }

  /** Forgets the samples of any earlier level. */
  settle(dbm = this.dbm): void {
    this.dbm = dbm;
    this.firstSample = -Infinity;
  }

  valueAt(time: number): number {
    return this.valueAfter(this.samplesBy(time));
  }

  /** The first time after `time` at which the value lies outside `low` to `high`, as things stand. */
  leaves(low: number, high: number, time: number): number {
    for (let taken = this.samplesBy(time) + 1; taken <= SAMPLES; taken++) {
      const value = this.valueAfter(taken);
      if (value < low || value > high) return this.firstSample + (taken - 1) * SYMBOL_TICKS;
    }
    return Infinity;
  }

  private samplesBy(time: number): number {
    const since = time - this.firstSample;
    return since >= (SAMPLES - 1) * SYMBOL_TICKS ? SAMPLES : since < 0 ? 0 : Math.floor(since / SYMBOL_TICKS) + 1;
  }

  private valueAfter(taken: number): number {
    let sum = taken * this.dbm;
    for (let i = taken; i < SAMPLES; i++) sum += this.history[i];
    return rssiOf(sum / SAMPLES);
  }
}

export function rssiOf(dbm: number): number {
  return Math.max(-128, Math.min(127, Math.trunc(dbm) + RSSI_OFFSET));
}
