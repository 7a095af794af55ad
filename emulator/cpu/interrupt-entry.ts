// SLAU049 2.2.3.

import type { HookedMemory } from './hooked-memory.js';
import { Register, Slot, Status, type CpuState } from './state.js';

const VECTORS_END = 0x10000;

/** Saves PC and SR on the stack, and leaves any low-power mode. */
export function saveContext(state: CpuState, memory: HookedMemory): void {
  const { slots } = state;
  const pc = (memory.pc = slots[Register.Pc]);
  push(slots, memory, pc & 0xffff);
  push(slots, memory, state.status | ((pc >> 4) & 0xf000));
  state.status = slots[Register.Sr] & Status.Scg0;
}

export function takeVector({ slots, words }: CpuState, vector: number): void {
  const address = VECTORS_END - 2 * (slots[Slot.VectorCount] - vector);
  slots[Slot.BranchedFrom] = address + 1;
  slots[Slot.BranchedTo] = slots[Register.Pc] = words[address >> 1] & ~1;
}

function push(slots: Int32Array, memory: HookedMemory, word: number): void {
  slots[Register.Sp] = (slots[Register.Sp] - 2) & (slots[Register.Sp] > 0xffff ? 0xfffff : 0xffff);
  memory.store(slots[Register.Sp], word, false);
}
