import type { CycleTable } from '../cpu/cycles.js';
import type { Engine } from '../cpu/engine.js';
import { Program } from '../cpu/program.js';
import { Access, CpuState, Layout, Register, Slot, Status } from '../cpu/state.js';
import type { Segment } from '../image/image.js';
import { markMemoryMap } from '../mcu/bus.js';
import type { AddressRange, Chip } from '../mcu/chip.js';
import { loadInstructions } from '../mcu/code-loader.js';

const WDTCTL = 0x120;
const UNTOUCHED = 0xa55a;
/** Enough to clear all of RAM a byte at a time, with a kick of the watchdog for each. */
const MAX_CYCLES = 300_000;
/** Start-up code may call memset and memcpy. A stack any deeper is the program's. */
const START_UP_STACK_BYTES = 32;
/** mspgcc's start-up code keeps a word of its own in .noinit, just past .bss. */
const UNCLEARED_BYTES = 8;
/** Start-up code that leaves less than this has cleared RAM without regard to the variables. */
const LEAST_STACK_BYTES = 128;

/**
 * For an image that does not say where its variables are: runs its start-up code on a CPU of its own, and gives the
 * stretch of RAM below the stack that it initialises, if that ends in cleared words as .bss does.
 */
export function findVariables(
  segments: readonly Segment[],
  chip: Chip,
  cycles: CycleTable,
  engine: Engine,
): AddressRange | undefined {
  const { ram } = chip.memory;
  const state = new CpuState(chip.memory.size);
  const { words } = state;
  words.fill(UNTOUCHED, ram.start / 2, ram.end / 2);
  for (const { address, bytes } of segments) state.bytes.set(bytes, address);
  const top = runStartUp(state, chip, cycles, engine);
  let end = ram.start;
  while (end < ram.end && (words[end / 2] !== UNTOUCHED || words[end / 2 + 1] !== UNTOUCHED)) end += 2;
  const leavesRoom = top <= ram.end && top - end >= LEAST_STACK_BYTES;
  const last = words.subarray(Math.max(ram.start, end - UNCLEARED_BYTES) / 2, end / 2);
  return leavesRoom && last.includes(0) ? { start: ram.start, end } : undefined;
}

/** Stops at the first peripheral other than the watchdog, or at sleep. Returns the first value of SP, or 0. */
function runStartUp(state: CpuState, chip: Chip, cycles: CycleTable, engine: Engine): number {
  const program = new Program(chip.memory.size);
  markMemoryMap(program, chip.memory);
  const execute = engine.attach(state, program);
  const { slots } = state;
  slots[Register.Pc] = state.words[0xfffe / 2] & ~1;
  slots[Slot.StackHigh] = 0;
  let top = 0;
  while (state.cycles < MAX_CYCLES && !(slots[Register.Sr] & Status.CpuOff)) {
    slots[Slot.Budget] = MAX_CYCLES - state.cycles;
    execute();
    if (slots[Slot.StackMovedBy] !== 0) {
      if (top !== 0) break;
      top = slots[Slot.StackHigh] = slots[Register.Sp];
      slots[Slot.StackLow] = top - START_UP_STACK_BYTES;
    }
    if (slots[Slot.AccessCount] !== 0 && (slots[Layout.Accesses / 4 + Access.Target] & 0xfffff) !== WDTCTL) break;
    if (slots[Slot.Undecoded] !== 0 && loadInstructions(chip, cycles, state, program, slots[Register.Pc])) break;
    slots[Slot.StackMovedBy] = slots[Slot.AccessCount] = slots[Slot.Undecoded] = 0;
  }
  return top;
}
