import type { CycleTable } from '../cpu/cycles.js';
import { decode } from '../cpu/decode.js';
import { MAX_INSTRUCTION_WORDS } from '../cpu/instruction.js';
import type { Program } from '../cpu/program.js';
import type { CpuState } from '../cpu/state.js';
import { hex } from '../diagnostics.js';
import { contains, isFlash, storedAt, type Chip } from './chip.js';

const ERASED = 0xffff;

/** Decodes the instruction at `address` into the program, or says why the CPU cannot run it. */
export function loadInstruction(
  chip: Chip,
  cycles: CycleTable,
  state: CpuState,
  program: Program,
  address: number,
): string | undefined {
  const { memory } = chip;
  const stored = (at: number): number => storedAt(memory, at);
  const holdsCode = (at: number): boolean => isFlash(memory, at) || contains(memory.ram, stored(at));
  if (!holdsCode(address))
    return `the CPU went to ${hex(address & (memory.size > 0x10000 ? 0xfffff : 0xffff))}, where there is no flash or RAM`;

  const source = new Uint16Array(MAX_INSTRUCTION_WORDS);
  for (let i = 0; i < source.length; i++) source[i] = state.words[stored(address + 2 * i) >> 1] ?? 0;
  const instruction = decode((at) => source[(at - address) >> 1], address, cycles);
  if (!instruction) return `illegal instruction ${hex(source[0])}`;
  const last = address + 2 * (instruction.words - 1);
  const inFlash = isFlash(memory, address) && isFlash(memory, last);
  // Erased flash decodes as AND.B @R15+, -1(R15), which no program means.
  if (inFlash && source[0] === ERASED && source[1] === ERASED) return 'the CPU went into erased flash';
  if (!holdsCode(last)) return `the instruction runs past the end of memory`;
  program.add(address, instruction, source, inFlash);
  return undefined;
}
