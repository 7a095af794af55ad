import type { CycleTable } from '../cpu/cycles.js';
import { decode } from '../cpu/decode.js';
import { isBranch, MAX_INSTRUCTION_WORDS, Op, type Instruction } from '../cpu/instruction.js';
import type { Program } from '../cpu/program.js';
import type { CpuState } from '../cpu/state.js';
import { hex } from '../diagnostics.js';
import { contains, isFlash, storedAt, type Chip, type MemoryMap } from './chip.js';

const ERASED = 0xffff;
/** So that the engine need not return at each new instruction. */
const MAX_DECODED_AHEAD = 32;

const source = new Uint16Array(MAX_INSTRUCTION_WORDS);
let sourceAddress = 0;
const wordAt = (address: number): number => source[(address - sourceAddress) >> 1];

const holdsCode = (memory: MemoryMap, at: number): boolean =>
  isFlash(memory, at) || contains(memory.ram, storedAt(memory, at));

/**
 * Decodes the instruction at `address` into the program, or says why the CPU cannot run it. In flash, it goes on with
 * those that are sure to follow.
 */
export function loadInstructions(
  { memory }: Chip,
  cycles: CycleTable,
  state: CpuState,
  program: Program,
  address: number,
): string | undefined {
  for (let at = address, count = 0; ; count++) {
    const loaded = load(memory, cycles, state, program, at);
    if (typeof loaded === 'string') return at === address ? loaded : undefined;
    at += 2 * loaded.words;
    const goesOn = loaded.op < Op.Jne && !isBranch(loaded) && isFlash(memory, at) && !program.has(at);
    if (!goesOn || count === MAX_DECODED_AHEAD) return undefined;
  }
}

function load(
  memory: MemoryMap,
  cycles: CycleTable,
  state: CpuState,
  program: Program,
  address: number,
): Instruction | string {
  if (!holdsCode(memory, address))
    return `the CPU went to ${hex(address & (memory.size > 0x10000 ? 0xfffff : 0xffff))}, where there is no flash or RAM`;

  sourceAddress = address;
  for (let i = 0; i < MAX_INSTRUCTION_WORDS; i++) source[i] = state.words[storedAt(memory, address + 2 * i) >> 1] ?? 0;
  const instruction = decode(wordAt, address, cycles);
  if (!instruction) return `illegal instruction ${hex(source[0])}`;
  const last = address + 2 * (instruction.words - 1);
  const inFlash = isFlash(memory, address) && isFlash(memory, last);
  // Erased flash decodes as AND.B @R15+, -1(R15), which no program means.
  if (inFlash && source[0] === ERASED && source[1] === ERASED) return 'the CPU went into erased flash';
  if (!holdsCode(memory, last)) return `the instruction runs past the end of memory`;
  program.add(address, instruction, source, inFlash);
  return instruction;
}
