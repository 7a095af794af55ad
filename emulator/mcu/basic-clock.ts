import type { Cell } from '../cpu/cell.js';
import { SMCLK_GATE_EVENT, StepKind } from '../cpu/reflex-steps.js';
import type { Reflexes } from '../cpu/reflex.js';
import { Status } from '../cpu/state.js';
import { Clock, Oscillator } from '../time/clock.js';
import type { Timeline } from '../time/timeline.js';
import type { Bus } from './bus.js';
import type { DcoCurve } from './dco.js';
import type { Peripheral } from './peripheral.js';

/** SLAU049 4.3 and SLAU144 5.3. */
const enum Bcs {
  Bcsctl3 = 0x53,
  Dcoctl = 0x56,
  Bcsctl1 = 0x57,
  Bcsctl2 = 0x58,
}

const CRYSTAL_HZ = 32_768;

const enum Bcsctl3 {
  /** Neither oscillator's fault flag is ever set. */
  Faults = 0x03,
  AtReset = 0x04,
  Source = 0x30,
  Vlo = 0x20,
}

export interface ClockListener {
  /** Called before a clock changes its rate, stops or starts, while the old setting can still be counted in. */
  beforeClockChange(): void;
  /** `isRetune` says that nothing has changed but the DCO's frequency. */
  afterClockChange(isRetune: boolean): void;
}

/** A listener that a low-power mode can stop. */
export interface ClockUser extends ClockListener {
  /** Whether stopping this clock would matter now. */
  dependsOn(clock: Clock): boolean;
}

/** The basic clock module, with a watch crystal on LFXT1 and nothing on XT2. */
export class BasicClock implements Peripheral {
  readonly mclk: Clock;
  readonly smclk: Clock;
  readonly aclk: Clock;
  /** Counts changes of rate, for those who cache a conversion. */
  revision = 0;
  onRetune: (() => void) | undefined = undefined;
  /** A bit for each user that depends on SMCLK. While there is none, the engine stops and starts it by itself. */
  readonly smclkUsers: Cell;
  private readonly dco: Oscillator;
  private readonly crystal: Oscillator;
  private readonly vlo: Oscillator | undefined;
  private readonly listeners: ClockListener[] = [];
  private readonly users: ClockUser[] = [];
  private powerBits = 0;

  constructor(
    private readonly bus: Bus,
    private readonly timeline: Timeline,
    reflexes: Reflexes,
    private readonly curve: DcoCurve,
    vloHz: number | undefined,
    second: number,
  ) {
    this.dco = new Oscillator(curve.hz(0, 0), timeline.now, second);
    this.crystal = new Oscillator(CRYSTAL_HZ, timeline.now, second);
    this.mclk = new Clock(this.dco);
    this.smclk = new Clock(this.dco);
    this.aclk = new Clock(this.crystal);
    this.smclkUsers = reflexes.cell();
    reflexes.onEvent(SMCLK_GATE_EVENT);
    reflexes.add(StepKind.Require, this.smclkUsers.address, 0xff, 0);
    for (const address of [Bcs.Dcoctl, Bcs.Bcsctl1, Bcs.Bcsctl2]) {
      bus.register(address, {
        write: (value) => {
          if (value === bus.bytes[address]) return;
          bus.bytes[address] = value;
          this.apply(address === Bcs.Dcoctl);
        },
      });
    }
    if (vloHz === undefined) return;
    this.vlo = new Oscillator(vloHz, timeline.now, second);
    bus.register(Bcs.Bcsctl3, {
      write: (value) => {
        bus.bytes[Bcs.Bcsctl3] = value & ~Bcsctl3.Faults;
        this.apply();
      },
    });
  }

  listen(listener: ClockListener): void {
    this.listeners.push(listener);
  }

  /** Returns the user's bit, for `review`. */
  use(user: ClockUser): number {
    this.listen(user);
    return 1 << (this.users.push(user) - 1);
  }

  /** Call after anything that may change whether a user depends on SMCLK. */
  review(user: ClockUser, bit: number): void {
    const { byte } = this.smclkUsers;
    this.smclkUsers.byte = user.dependsOn(this.smclk) ? byte | bit : byte & ~bit;
  }

  /** For changes that the engine has made, which no user depended on. */
  assumePowerBits(bits: number): void {
    this.powerBits = bits;
  }

  /** A stopped clock still counts here; those who use it leave that stretch out. */
  isRunning(clock: Clock): boolean {
    return (this.powerBits & (clock === this.smclk ? Status.Scg1 : Status.OscOff)) === 0;
  }

  /** Follows the status register (SLAU049 2.3). */
  setPowerBits(bits: number): void {
    const changed = bits ^ this.powerBits;
    const { users } = this;
    let affected = 0;
    for (let i = 0; i < users.length; i++) {
      const user = users[i];
      if (
        (changed & Status.Scg1 && user.dependsOn(this.smclk)) ||
        (changed & Status.OscOff && user.dependsOn(this.aclk))
      ) {
        affected |= 1 << i;
        user.beforeClockChange();
      }
    }
    this.powerBits = bits;
    for (let i = 0; affected >> i !== 0; i++) if (affected & (1 << i)) users[i].afterClockChange(false);
  }

  reset(): void {
    this.bus.bytes.set([0x60, 0x80 | this.curve.rangeAtReset, 0x00], Bcs.Dcoctl);
    if (this.vlo) this.bus.bytes[Bcs.Bcsctl3] = Bcsctl3.AtReset;
    this.apply();
  }

  private apply(isRetune = false): void {
    const { bytes } = this.bus;
    const { now } = this.timeline;
    const control = bytes[Bcs.Bcsctl2];
    for (const listener of this.listeners) listener.beforeClockChange();
    const hz = this.curve.hz(bytes[Bcs.Bcsctl1], bytes[Bcs.Dcoctl]);
    const slow = this.vlo && (bytes[Bcs.Bcsctl3] & Bcsctl3.Source) === Bcsctl3.Vlo ? this.vlo : this.crystal;
    if (hz !== this.dco.hz) this.dco.retune(hz, now);
    this.aclk.select(slow, 1 << ((bytes[Bcs.Bcsctl1] >> 4) & 3), now);
    // With XT2 absent, MCLK falls back on the DCO (SLAU049 4.2.6). SMCLK would stop, and is kept on the DCO too.
    this.mclk.select(control >> 6 === 3 ? slow : this.dco, 1 << ((control >> 4) & 3), now);
    this.smclk.select(this.dco, 1 << ((control >> 1) & 3), now);
    this.revision++;
    this.onRetune?.();
    this.timeline.followClocks();
    for (const listener of this.listeners) listener.afterClockChange(isRetune);
  }
}
