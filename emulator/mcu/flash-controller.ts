import { hex } from '../diagnostics.js';
import type { Clock } from '../time/clock.js';
import type { Alarm } from '../time/timeline.js';
import { contains, isFlash, type AddressRange, type FlashConfig, type MemoryMap } from './chip.js';
import type { InterruptLine } from './interrupts.js';
import type { Peripheral, PeripheralContext, ResetKind } from './peripheral.js';
import type { SpecialFunctionRegisters } from './sfr.js';

/** SLAU049 5.4 and SLAU144 7.4. */
const enum Fctl {
  Mode = 0x128,
  Clock = 0x12a,
  Status = 0x12c,
  WriteKey = 0xa5,
  ReadKey = 0x9600,
  ClockAtReset = 0x42,
}

const enum Mode {
  Erase = 0x02,
  Meras = 0x04,
  Wrt = 0x40,
  Blkwrt = 0x80,
}

const enum Status {
  Busy = 0x01,
  Keyv = 0x02,
  Accvifg = 0x04,
  Wait = 0x08,
  Lock = 0x10,
  Emex = 0x20,
  LockA = 0x40,
}

const enum Ie1 {
  Address = 0,
  Accvie = 0x20,
  /** With NMIIE and OFIE: all three clear as the handler starts (SLAU049 2.2.1). */
  NonMaskable = 0x32,
}

const MAIN_SEGMENT_BYTES = 512;
const ERASED = 0xff;

/** Erases and programs the chip's own flash. The memory changes as an operation starts. */
export class FlashController implements Peripheral {
  private readonly words: Uint16Array;
  private readonly alarm: Alarm;
  private readonly line: InterruptLine;

  constructor(
    private readonly context: PeripheralContext,
    sfr: SpecialFunctionRegisters,
    private readonly map: MemoryMap,
    private readonly config: FlashConfig,
  ) {
    const { bus, interrupts } = context;
    this.words = bus.words;
    this.alarm = context.timeline.alarm(() => this.finish());
    this.line = interrupts.line(interrupts.nonMaskableVector, () => {
      bus.bytes[Ie1.Address] &= ~Ie1.NonMaskable;
      this.updateInterrupt();
    });
    sfr.onWrite(() => this.updateInterrupt());
    for (const at of [Fctl.Mode, Fctl.Clock, Fctl.Status])
      bus.register(at, { write: (value) => this.write(at, value) });
    bus.onFlashWrite((address, value, isByte) => this.writeMemory(address, value, isByte));
  }

  reset(kind: ResetKind): void {
    const kept = kind === 'restart' ? this.status & Status.Keyv : 0;
    this.alarm.cancel();
    this.store(Fctl.Mode, 0);
    this.store(Fctl.Clock, Fctl.ClockAtReset);
    this.store(Fctl.Status, kept | Status.Lock | Status.Wait | (this.config.hasLockA ? Status.LockA : 0));
  }

  private get mode(): number {
    return this.words[Fctl.Mode >> 1] & 0xff;
  }

  private get status(): number {
    return this.words[Fctl.Status >> 1] & 0xff;
  }

  /** A block write is under way, and ready for its next word. */
  private get isBetweenWords(): boolean {
    return (this.status & (Status.Busy | Status.Wait)) === (Status.Busy | Status.Wait);
  }

  private store(register: Fctl, value: number): void {
    this.words[register >> 1] = Fctl.ReadKey | (value & 0xff);
    if (register === Fctl.Status) this.updateInterrupt();
  }

  private write(register: Fctl, value: number): void {
    if (value >> 8 !== Fctl.WriteKey) {
      this.store(Fctl.Status, this.status | Status.Keyv);
      this.context.cpu.restart('a flash control register was written without its password');
    } else if (register === Fctl.Status) {
      this.writeStatus(value);
    } else if (this.status & Status.Busy && !(register === Fctl.Mode && this.isBetweenWords)) {
      this.violate('a flash control register is written while the flash is busy, to no effect');
    } else {
      this.store(register, value);
      if (this.isBetweenWords && !(value & Mode.Blkwrt)) this.work(this.config.periods.blockEnd);
    }
  }

  private writeStatus(value: number): void {
    const toggled = this.config.hasLockA ? value & Status.LockA : 0;
    const kept = (this.status & (Status.Busy | Status.Wait | Status.LockA)) ^ toggled;
    this.store(Fctl.Status, kept | (value & (Status.Keyv | Status.Accvifg | Status.Lock)));
    if (value & Status.Emex) {
      this.store(Fctl.Mode, 0);
      this.alarm.cancel();
      this.finish();
    } else if (value & Status.Lock && this.isBetweenWords) {
      this.store(Fctl.Mode, this.mode & ~Mode.Blkwrt);
      this.work(this.config.periods.blockEnd);
    }
  }

  private writeMemory(address: number, value: number, isByte: boolean): void {
    const { mode, status } = this;
    const { information } = this.map;
    const inSegmentA = address < information.end && address >= information.end - this.config.informationSegment;
    if (status & Status.Busy && !this.isBetweenWords) {
      this.violate('the flash is written while it is busy, to no effect');
    } else if (!(mode & (Mode.Erase | Mode.Meras | Mode.Wrt))) {
      this.warnOfLock(address);
      this.store(Fctl.Status, status | Status.Accvifg);
    } else if (status & Status.Lock || (inSegmentA && status & Status.LockA)) {
      this.warnOfLock(address);
    } else if (mode & (Mode.Erase | Mode.Meras)) {
      this.erase(address);
    } else {
      this.program(address, isByte ? [value] : [value, value >> 8]);
    }
  }

  private erase(address: number): void {
    const { map, config, mode } = this;
    const inMain = contains(map.flash, address);
    if (mode & Mode.Meras) {
      const isTotal = (mode & Mode.Erase) !== 0 && !(this.status & Status.LockA);
      if (!inMain && !isTotal) return;
      this.blank(map.flash);
      if (isTotal) this.blank(map.information);
      this.work(config.periods.massErase);
    } else {
      const size = inMain ? MAIN_SEGMENT_BYTES : config.informationSegment;
      const start = address - (address % size);
      this.blank({ start: Math.max(start, inMain ? map.flash.start : 0), end: start + size });
      this.work(config.periods.segmentErase);
    }
  }

  private blank({ start, end }: AddressRange): void {
    this.context.bus.overwrite(start, new Uint8Array(end - start).fill(ERASED));
  }

  /** Programming can only clear bits. */
  private program(address: number, bytes: readonly number[]): void {
    const { bus } = this.context;
    const { word, blockFirst, blockNext } = this.config.periods;
    const programmed = Uint8Array.from(bytes, (byte, i) => byte & bus.bytes[address + i]);
    bus.overwrite(address, programmed);
    this.work(this.mode & Mode.Blkwrt ? (this.isBetweenWords ? blockNext : blockFirst) : word);
  }

  /** Runs the timing generator. A CPU that fetches from flash is held meanwhile. */
  private work(periods: number): void {
    const { clocks, cpu, timeline } = this.context;
    const setting = this.words[Fctl.Clock >> 1];
    const clock: Clock = [clocks.aclk, clocks.mclk, clocks.smclk, clocks.smclk][(setting >> 6) & 3];
    this.store(Fctl.Status, (this.status | Status.Busy) & ~Status.Wait);
    this.alarm.setAtCount(clock, clock.countAt(timeline.now) + periods * ((setting & 0x3f) + 1));
    if (isFlash(this.map, cpu.pc)) cpu.stall(Math.max(0, clocks.mclk.countFrom(this.alarm.at) - cpu.cycles));
  }

  private finish(): void {
    const blockGoesOn = (this.mode & (Mode.Wrt | Mode.Blkwrt)) === (Mode.Wrt | Mode.Blkwrt);
    this.store(Fctl.Mode, this.mode & ~(Mode.Erase | Mode.Meras));
    this.store(Fctl.Status, (blockGoesOn ? this.status : this.status & ~Status.Busy) | Status.Wait);
  }

  private warnOfLock(address: number): void {
    const message = `write to flash at ${hex(address)} has no effect, as the flash is locked`;
    this.context.diagnostics.warnOfAccess('locked flash', address, message);
  }

  private violate(message: string): void {
    this.context.diagnostics.warn(message);
    this.store(Fctl.Status, this.status | Status.Accvifg);
  }

  private updateInterrupt(): void {
    this.line.set((this.status & Status.Accvifg) !== 0 && (this.context.bus.bytes[Ie1.Address] & Ie1.Accvie) !== 0);
  }
}
