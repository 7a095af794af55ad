import { MAX_POWER_CHANGES, Status } from '../cpu/state.js';
import type { Clock } from '../time/clock.js';

/** LPM0 to LPM4 come first, by their numbers. */
export const enum CpuMode {
  Active = 5,
  Off = 6,
}

/** By SCG1, SCG0, OSCOFF and CPUOFF (SLAU049 2.3). */
const MODES = Uint8Array.from([0, 0, 1, 1, 2, 2, 3, 4].flatMap((sleep) => [CpuMode.Active, sleep]));

export function cpuModeOf(status: number): CpuMode {
  return MODES[(status & Status.LowPower) >> 4];
}

/** Of an entry in the engine's log of power changes. */
export const powerBitsOf = (entry: number): number => (entry * 256) & 0xff;

export interface CpuUsage {
  /** By CpuMode. */
  readonly ticks: readonly number[];
  readonly activeCycles: number;
  readonly restarts: number;
}

/** How the CPU stood from some time on. */
const enum Change {
  Time,
  Mode,
  CyclesPerTick,
  Restarts,
  Fields,
}

/** After the ticks of each mode. */
const ACTIVE_CYCLES = CpuMode.Off + 1;

const logTimes = new Float64Array(MAX_POWER_CHANGES);

/**
 * Adds up the time that the CPU spends in each mode. A mote runs ahead of its network, which may end early, so the
 * latest changes are kept apart until they are known to lie in the past.
 */
export class PowerMeter {
  /** No one will ask about a time before this. */
  settledUntil = Infinity;
  onChange: ((time: number, mode: CpuMode) => void) | undefined = undefined;
  private readonly totals = new Float64Array(ACTIVE_CYCLES + 1);
  private changes = new Float64Array(8 * Change.Fields);
  private end: number = Change.Fields;

  constructor() {
    this.changes[Change.Mode] = CpuMode.Off;
  }

  record(time: number, mode: CpuMode, cyclesPerTick: number, restarts: number): void {
    if (this.end === this.changes.length) this.makeRoom();
    const { changes, end } = this;
    changes[end + Change.Time] = Math.max(time, changes[end - Change.Fields + Change.Time]);
    changes[end + Change.Mode] = mode;
    changes[end + Change.CyclesPerTick] = cyclesPerTick;
    changes[end + Change.Restarts] = restarts;
    this.end += Change.Fields;
    if (this.onChange && changes[end - Change.Fields + Change.Mode] !== changes[end + Change.Mode]) {
      this.onChange(changes[end + Change.Time], mode);
    }
  }

  /** Takes the engine's log, during which the clock's rate stood and the CPU did not restart. */
  recordLog(log: Float64Array, count: number, mclk: Clock): void {
    mclk.timesOf(log, count, logTimes);
    for (let i = this.addPast(log, count); i < count; i++) {
      const { changes } = this;
      const last = this.end - Change.Fields;
      const mode = cpuModeOf(powerBitsOf(log[i]));
      this.record(logTimes[i], mode, changes[last + Change.CyclesPerTick], changes[last + Change.Restarts]);
    }
  }

  usageUntil(time: number): CpuUsage {
    const totals = this.totals.slice();
    const last = this.addUp(totals, time);
    this.add(totals, last, Math.max(time, this.changes[last + Change.Time]));
    return {
      ticks: [...totals.subarray(0, ACTIVE_CYCLES)],
      activeCycles: Math.round(totals[ACTIVE_CYCLES]),
      restarts: this.changes[last + Change.Restarts],
    };
  }

  /** Adds the entries of a log that lie in the past straight to the totals, and returns their number. */
  private addPast(log: Float64Array, count: number): number {
    const { totals, changes, settledUntil } = this;
    if (this.onChange || changes[this.end - Change.Fields + Change.Time] >= settledUntil) return 0;
    if (this.end > Change.Fields) this.dropPast();
    const cyclesPerTick = changes[Change.CyclesPerTick];
    let since = changes[Change.Time];
    let mode: CpuMode = changes[Change.Mode] | 0;
    let activeCycles = totals[ACTIVE_CYCLES];
    let i = 0;
    // There is an entry for each interrupt and each return to sleep, so this loop calls as little as it can.
    for (; i < count; i++) {
      const time = logTimes[i];
      if (time >= settledUntil) break;
      if (time > since) {
        totals[mode] += time - since;
        if (mode === CpuMode.Active) activeCycles += (time - since) * cyclesPerTick;
        since = time;
      }
      mode = MODES[(log[i] * 16) & 15];
    }
    totals[ACTIVE_CYCLES] = activeCycles;
    changes[Change.Time] = since;
    changes[Change.Mode] = mode;
    return i;
  }

  /** Adds the stretches that end before `time`, and returns the change that starts the next. */
  private addUp(totals: Float64Array, time: number): number {
    let at = 0;
    for (let next: number = Change.Fields; next < this.end && this.changes[next] < time; next += Change.Fields) {
      this.add(totals, at, this.changes[next + Change.Time]);
      at = next;
    }
    return at;
  }

  private add(totals: Float64Array, at: number, until: number): void {
    const { changes } = this;
    const ticks = until - changes[at + Change.Time];
    const mode: CpuMode = changes[at + Change.Mode] | 0;
    totals[mode] += ticks;
    if (mode === CpuMode.Active) totals[ACTIVE_CYCLES] += ticks * changes[at + Change.CyclesPerTick];
  }

  private makeRoom(): void {
    this.dropPast();
    const { changes } = this;
    if (this.end < changes.length) return;
    this.changes = new Float64Array(2 * changes.length);
    this.changes.set(changes);
  }

  private dropPast(): void {
    const { changes } = this;
    const first = this.addUp(this.totals, this.settledUntil);
    for (let at = first; at < this.end; at++) changes[at - first] = changes[at];
    this.end -= first;
  }
}
