import type { Cell } from '../cpu/cell.js';
import { NO_HURRY, POST_CYCLES, StepKind, Trigger } from '../cpu/reflex-steps.js';
import type { Clock } from '../time/clock.js';
import { WIDE_ZERO } from '../time/ticks.js';
import type { Alarm } from '../time/timeline.js';
import type { ClockUser } from './basic-clock.js';
import type { Peripheral, PeripheralContext } from './peripheral.js';
import type { SfrFlag, SpecialFunctionRegisters } from './sfr.js';

/** SLAU049 10.3. */
const enum Wdt {
  Control = 0x120,
  Hold = 0x80,
  IntervalMode = 0x10,
  Clear = 0x08,
  UseAclk = 0x04,
  Interval = 0x03,
  Pace = UseAclk | Interval,
  WriteKey = 0x5a,
  ReadKey = 0x69,
}

const INTERVALS = [32768, 8192, 512, 64];

export class Watchdog implements Peripheral, ClockUser {
  private readonly flag: SfrFlag;
  private readonly alarm: Alarm;
  private readonly userBit: number;
  /** How long the post of a clear may wait, on SMCLK and on ACLK. */
  private readonly clearPosts: readonly Cell[];
  private control = 0;
  /** The counter is `counted`, plus the periods of `clock`, if any, from `since` to `until` or the present. */
  private counted = WIDE_ZERO;
  private clock: Clock | undefined = undefined;
  private since = WIDE_ZERO;
  private until = Infinity;

  constructor(
    private readonly context: PeripheralContext,
    sfr: SpecialFunctionRegisters,
    vector: number,
  ) {
    this.flag = sfr.flag({ register: 0, mask: 0x01, vector }, undefined, () => (this.control & Wdt.IntervalMode) !== 0);
    this.alarm = context.timeline.alarm(() => this.check());
    context.bus.register(Wdt.Control, { write: (value) => this.write(value) });
    this.userBit = context.clocks.use(this);
    this.clearPosts = this.addReflex();
  }

  reset(): void {
    this.write((Wdt.WriteKey << 8) | Wdt.Clear | this.context.timing.watchdogAtReset);
  }

  dependsOn(clock: Clock): boolean {
    return (this.control & Wdt.Hold) === 0 && clock === this.selectedClock();
  }

  beforeClockChange(): void {
    this.settle();
  }

  afterClockChange(): void {
    const { mclk, smclk, aclk } = this.context.clocks;
    for (let i = 0; i < this.clearPosts.length; i++) {
      const halfInterval = ((INTERVALS[0] / 2) * mclk.hz) / (i === 0 ? smclk : aclk).hz;
      this.clearPosts[i].setWord(Math.min(NO_HURRY - 1, Math.floor(halfInterval / POST_CYCLES)));
    }
    this.alarm.cancel();
    this.resume();
    this.plan();
  }

  /** After a hold, or a clear with the longest interval, nothing can happen for a while. */
  private addReflex(): Cell[] {
    const { reflexes, timeline, clocks } = this.context;
    const post = (clears: boolean, countsSmclk: boolean): Cell => {
      const within = reflexes.word(clears ? 0 : NO_HURRY);
      reflexes.post(clears, within, (cycle, value) => {
        timeline.now = clocks.mclk.timeOf(cycle);
        this.store(value);
      });
      reflexes.add(StepKind.Copy, Wdt.Control, 0xff & ~Wdt.Clear);
      reflexes.add(StepKind.Set, clocks.smclkUsers.address, this.userBit, countsSmclk ? this.userBit : 0);
      return within;
    };
    reflexes.on(
      Trigger.Write,
      [Wdt.Control],
      reflexes.follower(() => this.plan()),
    );
    reflexes.add(StepKind.RequireWritten, 8, 0xff, Wdt.WriteKey);
    reflexes.add(StepKind.RequireWritten, 0, Wdt.Interval, 0);
    reflexes.add(StepKind.Require, this.flag.address, this.flag.mask, 0);
    const unlessHeld = reflexes.add(StepKind.JumpIfWritten, 0, Wdt.Hold, 0);
    post(false, false);
    reflexes.branch(unlessHeld);
    reflexes.add(StepKind.RequireWritten, 0, Wdt.Clear, Wdt.Clear);
    const unlessOnAclk = reflexes.add(StepKind.JumpIfWritten, 0, Wdt.UseAclk, 0);
    const onAclk = post(true, false);
    reflexes.branch(unlessOnAclk);
    return [post(true, true), onAclk];
  }

  private write(value: number): void {
    this.store(value);
    this.plan();
  }

  /** Firmware writes here at every interrupt, so the usual clear and hold work nothing out. */
  private store(value: number): void {
    if (value >> 8 !== Wdt.WriteKey) {
      this.restart('WDTCTL was written without its password');
      return;
    }
    // An interval that has ended during this instruction would otherwise be counted past.
    if (!(value & Wdt.Clear) && this.alarm.at <= this.context.timeline.now) {
      this.alarm.cancel();
      if (this.check()) return;
    }
    if (value & Wdt.Clear) {
      this.counted = 0;
      this.clock = undefined;
    } else if (value & Wdt.Hold) {
      this.until = Math.min(this.until, this.context.timeline.now);
    } else {
      this.settle();
    }
    if ((value ^ this.control) & Wdt.Pace) this.alarm.cancel();
    const modeChanges = (value ^ this.control) & Wdt.IntervalMode;
    this.control = value & 0xff & ~Wdt.Clear;
    this.context.bus.words[Wdt.Control >> 1] = (Wdt.ReadKey << 8) | this.control;
    this.context.clocks.review(this, this.userBit);
    if (modeChanges) this.flag.update();
    this.resume();
  }

  private resume(): void {
    if (this.control & Wdt.Hold) return;
    const clock = this.selectedClock();
    if (!this.context.clocks.isRunning(clock)) return;
    this.clock = clock;
    this.since = this.context.timeline.now;
    this.until = Infinity;
  }

  /** A hold or a clear only delays the expiry, so the alarm is left to ring early and look again. */
  private plan(): void {
    const { clock } = this;
    if (clock && this.until === Infinity && !this.alarm.isSet) this.alarm.setAtCount(clock, this.expiry(clock));
  }

  /** Returns whether it has restarted the chip. */
  private check(): boolean {
    const { clock } = this;
    if (!clock || this.until !== Infinity) return false;
    const expiry = this.expiry(clock);
    if (expiry > this.alarm.count) {
      this.alarm.setAtCount(clock, expiry);
    } else if (this.control & Wdt.IntervalMode) {
      this.settle();
      this.resume();
      this.plan();
      this.flag.raise();
    } else {
      this.restart('the watchdog expired');
      return true;
    }
    return false;
  }

  private restart(cause: string): void {
    this.flag.raise();
    this.context.cpu.restart(cause);
  }

  private expiry(clock: Clock): number {
    const interval = INTERVALS[this.control & 3];
    return clock.countAt(this.since) + interval - (this.counted % interval);
  }

  private settle(): void {
    const { clock } = this;
    if (!clock) return;
    const end = Math.min(this.until, this.context.timeline.now);
    this.counted += Math.max(0, clock.countAt(end) - clock.countAt(this.since));
    this.clock = undefined;
  }

  private selectedClock(): Clock {
    return this.control & Wdt.UseAclk ? this.context.clocks.aclk : this.context.clocks.smclk;
  }
}
