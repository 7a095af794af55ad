import { Hook, Register, Status } from '../../../emulator/cpu/state.js';
import { storedAt } from '../../../emulator/mcu/chip.js';
import type { Mote } from '../../../emulator/mote.js';

export const REGISTER_COUNT = 16;

/** A stopped mote's registers and memory. Looking at them changes nothing. */
export class Target {
  constructor(private readonly mote: Mote) {}

  register(number: Register): number {
    const { state } = this.mote.core;
    return number === Register.Sr ? state.status : state.slots[number];
  }

  setRegister(number: Register, value: number): void {
    const { state } = this.mote.core;
    const mask = this.mote.firmware.board.chip.cpu === 'msp430x' ? 0xfffff : 0xffff;
    // The clocks follow the low-power bits only as instructions set them.
    if (number === Register.Sr) state.status = (value & ~Status.LowPower) | (state.status & Status.LowPower);
    else if (number !== Register.Zero) state.slots[number] = value & mask & (number <= Register.Sp ? ~1 : ~0);
  }

  /** Fewer bytes where memory ends. */
  read(address: number, length: number): Uint8Array {
    const { size } = this.mote.firmware.board.chip.memory;
    const count = Math.max(0, Math.min(length, size - address));
    return Uint8Array.from({ length: count }, (_, index) => this.byteAt(address + index));
  }

  /** Writes nothing, and returns false, unless all of it goes to RAM or flash. */
  write(address: number, bytes: Uint8Array): boolean {
    const { code, core, firmware } = this.mote;
    if (!bytes.every((_, index) => code.isMemory(address + index))) return false;
    for (const [index, byte] of bytes.entries()) {
      core.context.bus.overwrite(storedAt(firmware.board.chip.memory, address + index), Uint8Array.of(byte));
    }
    return true;
  }

  private byteAt(address: number): number {
    const { core, firmware } = this.mote;
    const hook = firmware.program.hooks[address];
    // A timer's count is worked out when it is read.
    const isCounter = hook & (Hook.Counter0 | Hook.Counter1) && !(hook & Hook.Read);
    if (isCounter) return core.context.bus.memory.load(address, true);
    return core.state.bytes[storedAt(firmware.board.chip.memory, address)];
  }
}
