import { StepKind, Trigger } from '../cpu/reflex-steps.js';
import type { Bits, Reflexes } from '../cpu/reflex.js';
import type { Chip, SfrBit } from './chip.js';
import type { InterruptLine } from './interrupts.js';
import type { Peripheral, PeripheralContext, ResetKind } from './peripheral.js';

/** SLAU049 1.4.4. ME2 follows ME1. */
const enum Sfr {
  Ifg1 = 2,
  Me = 4,
}

/** One interrupt flag of the special function registers, with its enable bits. */
export class SfrFlag {
  readonly mask: number;
  readonly address: number;
  onListenerChange: (() => void) | undefined = undefined;
  readonly enableAt: number;
  private listener: (() => void) | undefined = undefined;
  private readonly reflexes: Reflexes;
  private readonly bytes: Uint8Array;
  private readonly register: number;
  private readonly line: InterruptLine;

  constructor(
    { bus, interrupts, reflexes }: PeripheralContext,
    bit: SfrBit,
    pair: Chip['sfrs'][number],
    accepted: (flag: SfrFlag) => void,
    /** Whether the flag asks for an interrupt at all in the peripheral's present mode. */
    private readonly applies?: () => boolean,
  ) {
    this.bytes = bus.bytes;
    this.reflexes = reflexes;
    this.register = bit.register;
    this.mask = bit.mask;
    this.address = pair.flags;
    this.enableAt = pair.enables;
    this.line = interrupts.line(bit.vector, () => accepted(this));
  }

  /** Called when the peripheral or the firmware raises the flag. This is the DMA's trigger. */
  set onRaise(listener: (() => void) | undefined) {
    this.listener = listener;
    this.onListenerChange?.();
  }

  get hasListener(): boolean {
    return this.listener !== undefined;
  }

  get isSet(): boolean {
    return (this.bytes[this.address] & this.mask) !== 0;
  }

  get isEnabled(): boolean {
    return (this.bytes[this.enableAt] & this.mask) !== 0;
  }

  /** The same bit of ME1 or ME2. */
  get moduleEnabled(): boolean {
    return (this.bytes[Sfr.Me + this.register] & this.mask) !== 0;
  }

  get moduleEnable(): Bits {
    return { address: Sfr.Me + this.register, mask: this.mask, value: this.mask };
  }

  /** A reflex that raises or clears the flag needs this step first. It cannot move a request on a shared vector. */
  addGuard(): void {
    if (this.line.isShared) this.reflexes.add(StepKind.Require, this.enableAt, this.mask, 0);
  }

  /** Lets the engine enter its handler, which clears the flag, unless one of the added guards fails. */
  allowEntry(addGuards?: () => void): void {
    if (this.line.isShared) return;
    this.reflexes.onEvent(this.line.vector);
    addGuards?.();
    this.addClear();
  }

  /** `raise` as steps, for a flag with no listener. */
  addRaise(): void {
    this.reflexes.add(StepKind.Set, this.address, this.mask, this.mask);
    if (!this.line.isShared) this.reflexes.add(StepKind.Request, this.enableAt, this.mask, this.line.vector);
  }

  addClear(): void {
    this.reflexes.add(StepKind.Set, this.address, this.mask, 0);
    if (!this.line.isShared) this.reflexes.add(StepKind.Withdraw, 0, 0, this.line.vector);
  }

  /** `update` as steps, for a flag that has its vector to itself and always applies. */
  addUpdate(): void {
    const { reflexes, line, mask } = this;
    reflexes.add(StepKind.Withdraw, 0, 0, line.vector);
    const unlessSet = reflexes.add(StepKind.JumpIf, this.address, mask, 0);
    reflexes.add(StepKind.Request, this.enableAt, mask, line.vector);
    reflexes.land(unlessSet);
  }

  raise(): void {
    this.bytes[this.address] |= this.mask;
    if (this.isEnabled) this.update();
    this.listener?.();
  }

  /** Firmware has just set these bits of a register. */
  bitsRose(address: number, bits: number): void {
    if (address === this.address && bits & this.mask) this.listener?.();
  }

  clear(): void {
    this.bytes[this.address] &= ~this.mask;
    this.line.set(false);
  }

  disable(): void {
    this.bytes[this.enableAt] &= ~this.mask;
    this.line.set(false);
  }

  update(): void {
    this.line.set(this.isSet && this.isEnabled && (this.applies?.() ?? true));
  }
}

export class SpecialFunctionRegisters implements Peripheral {
  private readonly flags: SfrFlag[] = [];
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly context: PeripheralContext,
    private readonly pairs: Chip['sfrs'],
  ) {
    const { bus } = context;
    for (const address of pairs.flatMap(({ enables, flags }) => [enables, flags])) {
      bus.register(address, {
        write: (value) => {
          const risen = value & ~bus.bytes[address];
          bus.bytes[address] = value;
          this.update();
          if (risen) for (const flag of this.flags) flag.bitsRose(address, risen);
        },
      });
    }
    bus.register(Sfr.Me);
    bus.register(Sfr.Me + 1);
  }

  /** By default the flag clears itself as its handler starts. */
  flag(bit: SfrBit, accepted = (flag: SfrFlag): void => flag.clear(), applies?: () => boolean): SfrFlag {
    const flag = new SfrFlag(this.context, bit, this.pairs[bit.register], accepted, applies);
    this.flags.push(flag);
    return flag;
  }

  /** For a peripheral whose enable bit is here while its flag is not. */
  onWrite(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Lets the engine enable, disable and clear these flags of one register. Each must allow `addUpdate`. */
  allowQuietWrites(flags: readonly SfrFlag[]): void {
    const { reflexes } = this.context;
    const { address, enableAt } = flags[0];
    const bits = flags.reduce((all, { mask }) => all | mask, 0);
    for (const register of [enableAt, address]) {
      reflexes.on(Trigger.Write, [register]);
      reflexes.add(StepKind.RequireUnchanged, 0, 0, 0xff & ~bits);
      // A flag that firmware raises may start the DMA.
      for (const { mask } of register === address ? flags : []) {
        const ifCleared = reflexes.add(StepKind.JumpIfWritten, 0, mask, 0);
        reflexes.add(StepKind.Require, address, mask, mask);
        reflexes.land(ifCleared);
      }
      reflexes.add(StepKind.Copy, register, bits);
      for (const flag of flags) flag.addUpdate();
    }
  }

  reset(kind: ResetKind): void {
    const { bytes } = this.context.bus;
    // WDTIFG outlives a restart, so that firmware can tell what caused it.
    const kept = kind === 'restart' ? bytes[Sfr.Ifg1] & 0x01 : 0;
    for (const { enables, flags } of this.pairs) bytes[enables] = bytes[flags] = 0;
    bytes.fill(0, Sfr.Me, Sfr.Me + 2);
    bytes[Sfr.Ifg1] = kept;
    this.update();
  }

  private update(): void {
    for (const flag of this.flags) flag.update();
    for (const listener of this.listeners) listener();
  }
}
