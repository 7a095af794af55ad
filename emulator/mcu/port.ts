import type { Cell } from '../cpu/cell.js';
import { StepKind, Trigger } from '../cpu/reflex-steps.js';
import type { Bits, Reflexes } from '../cpu/reflex.js';
import type { PortConfig } from './chip.js';
import type { InterruptLine } from './interrupts.js';
import type { Peripheral, PeripheralContext } from './peripheral.js';
import { PinListeners, type PinListener } from './pin-listeners.js';

/** Offsets (SLAU049 9.3). A port that cannot interrupt has SEL in the place of IFG. */
const enum Px {
  In,
  Out,
  Dir,
  Ifg,
  Ies,
  Ie,
  Sel,
}

/** Eight digital pins. A pin that is no output has the level that the board gives it, low by default. */
export class Port implements Peripheral {
  private readonly bytes: Uint8Array;
  private readonly address: number;
  private readonly registerCount: number;
  private readonly resistors: number | undefined;
  private readonly line: InterruptLine | undefined;
  private readonly watchers = new PinListeners();
  private readonly inputs = new PinListeners();
  private readonly drivers = new PinListeners();
  private readonly reflexes: Reflexes;
  private probe: ((levels: number) => void) | undefined = undefined;
  private isUnprobed: Cell | undefined = undefined;
  private external = 0;
  /** The pins that the board drives. Of the rest, those with a resistor take their level from PxOUT. */
  private driven = 0;
  private pulled = 0;
  private levels = 0;
  private pulledLow = 0;

  constructor({ bus, interrupts, reflexes }: PeripheralContext, { address, resistors, vector }: PortConfig) {
    this.bytes = bus.bytes;
    this.reflexes = reflexes;
    this.address = address;
    this.resistors = resistors;
    this.line = vector === undefined ? undefined : interrupts.line(vector);
    this.registerCount = this.line ? Px.Sel + 1 : Px.Ifg + 1;
    bus.register(address + Px.In, { write: 'readOnly' });
    for (const at of [address + Px.Out, address + Px.Dir]) {
      bus.register(at, {
        write: (value) => {
          this.bytes[at] = value;
          this.settle();
        },
      });
    }
    bus.register(address + this.registerCount - 1);
    if (resistors !== undefined) {
      bus.register(resistors, {
        write: (value) => {
          this.bytes[resistors] = this.pulled = value;
          this.settle();
        },
      });
    }
    if (!this.line) return;
    bus.register(address + Px.Ies);
    for (const at of [address + Px.Ifg, address + Px.Ie]) {
      bus.register(at, {
        write: (value) => {
          this.bytes[at] = value;
          this.updateInterrupt();
        },
      });
    }
  }

  /** Hears a pin's level change, whoever drives it. */
  watch(bit: number, changed: PinListener): void {
    this.watchers.add(bit, changed);
  }

  /** Hears the levels of all the pins, now and after every change, however short. */
  attachProbe(probe: (levels: number) => void): void {
    this.probe = probe;
    this.isUnprobed?.allow(false);
    probe(this.levels);
  }

  /** As `watch`, for a peripheral's input, which is cut off while the pin is an output. */
  watchAsInput(bit: number, changed: PinListener): void {
    this.inputs.add(bit, changed);
  }

  /** Hears the port pull a pin low or let it go: its own side of a line that another chip drives too. */
  watchDriver(bit: number, changed: (released: boolean) => void): void {
    this.drivers.add(bit, changed);
  }

  /**
   * Lets the engine move one output by itself, on a port that cannot interrupt. Its watcher then hears late, and not
   * at all of a pulse, just after `follow`. `gate` says whether that would do for now. Further steps may be added to
   * the reflex. Returns its follower's bit.
   */
  allowQuietOutput(bit: number, gate: Cell, follow: () => void): number {
    const { reflexes, address } = this;
    const mask = 1 << bit;
    const follower = reflexes.follower(() => {
      follow();
      this.settle();
    });
    reflexes.on(Trigger.Write, [address + Px.Out], follower);
    reflexes.gate(gate);
    this.isUnprobed = reflexes.gate();
    this.isUnprobed.allow(!this.probe);
    reflexes.add(StepKind.Require, address + Px.Dir, mask, mask);
    reflexes.add(StepKind.RequireUnchanged, 0, 0, 0xff & ~mask);
    reflexes.add(StepKind.Copy, address + Px.Out, mask);
    reflexes.add(StepKind.Copy, address + Px.In, mask);
    return follower;
  }

  /** Lets the engine enter the handler, clear one pin's flag, and turn its interrupt on and off while that is clear. */
  allowQuietInterrupt(bit: number): void {
    const { reflexes, line } = this;
    if (!line || line.isShared) return;
    const [flags, enables] = [this.address + Px.Ifg, this.address + Px.Ie];
    const mask = 1 << bit;
    const others = 0xff & ~mask;
    reflexes.onEvent(line.vector);
    reflexes.on(Trigger.Write, [enables]);
    reflexes.add(StepKind.Require, flags, mask, 0);
    reflexes.add(StepKind.RequireUnchanged, 0, 0, others);
    reflexes.add(StepKind.Copy, enables, mask);

    reflexes.on(Trigger.Write, [flags]);
    reflexes.add(StepKind.Require, enables, others, 0);
    reflexes.add(StepKind.RequireWritten, 0, mask, 0);
    reflexes.add(StepKind.Copy, flags, 0xff);
    reflexes.add(StepKind.Withdraw, 0, 0, line.vector);
  }

  /** The steps that `addInputChange` needs first, on a port that can interrupt. They fail if the pin could. */
  addInputGuards(bit: number): void {
    for (const register of [Px.Dir, Px.Ie, Px.Sel])
      this.reflexes.add(StepKind.Require, this.address + register, 1 << bit, 0);
  }

  /** `drivePin` as steps, for a pin that no one watches. They must put it back, or be followed by `repeatEdges`. */
  addInputChange(bit: number, high: boolean): void {
    const { reflexes, address } = this;
    const mask = 1 << bit;
    const unlessSelected = reflexes.add(StepKind.JumpIf, address + Px.Ies, mask, high ? mask : 0);
    reflexes.add(StepKind.Set, address + Px.Ifg, mask, mask);
    reflexes.land(unlessSelected);
    reflexes.add(StepKind.Set, address + Px.In, mask, high ? mask : 0);
  }

  /**
   * Calls `drive` to make the changes that steps have made already, and whose flags firmware may since have cleared.
   */
  repeatEdges(drive: () => void): void {
    const flags = this.bytes[this.address + Px.Ifg];
    drive();
    this.bytes[this.address + Px.Ifg] = flags;
    this.updateInterrupt();
  }

  /** The condition that the pins in `mask` have these levels. */
  levelsAre(mask: number, value: number): Bits {
    return { address: this.address + Px.In, mask, value };
  }

  /** Sets the levels that the board gives the pins in `mask`. */
  drive(mask: number, levels: number): void {
    const external = (this.external & ~mask) | (levels & mask);
    this.driven |= mask;
    if (external === this.external && !(this.pulled & mask)) return;
    this.external = external;
    this.settle();
  }

  drivePin(bit: number, high: boolean): void {
    this.drive(1 << bit, high ? 0xff : 0);
  }

  isHigh(bit: number): boolean {
    return ((this.levels >> bit) & 1) === 1;
  }

  reset(): void {
    if (this.resistors !== undefined) this.bytes[this.resistors] = this.pulled = 0;
    this.bytes.fill(0, this.address + Px.Dir, this.address + this.registerCount);
    this.settle();
    if (!this.line) return;
    this.bytes[this.address + Px.Ifg] = 0;
    this.updateInterrupt();
  }

  private settle(): void {
    const { bytes, address, watchers, inputs, drivers } = this;
    const outputs = bytes[address + Px.Dir];
    const levels = (bytes[address + Px.Out] & (outputs | (this.pulled & ~this.driven))) | (this.external & ~outputs);
    const changed = levels ^ this.levels;
    this.levels = levels;
    bytes[address + Px.In] = levels;
    if (this.probe && changed) this.probe(levels);
    if (this.line && changed) {
      bytes[address + Px.Ifg] |= changed & (levels ^ bytes[address + Px.Ies]) & ~bytes[address + Px.Sel];
      this.updateInterrupt();
    }
    if (changed & watchers.pins) watchers.notify(changed, levels);
    if (changed & ~outputs & inputs.pins) inputs.notify(changed & ~outputs, levels);
    if (drivers.pins === 0) return;
    const pulledLow = bytes[address + Px.Dir] & ~bytes[address + Px.Out];
    const turned = pulledLow ^ this.pulledLow;
    this.pulledLow = pulledLow;
    if (turned) drivers.notify(turned, ~pulledLow);
  }

  private updateInterrupt(): void {
    this.line?.set((this.bytes[this.address + Px.Ifg] & this.bytes[this.address + Px.Ie]) !== 0);
  }
}
