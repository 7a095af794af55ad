// Chooses the instructions that one block covers.

import { isBranch, Mode, Op, readInstruction, Size, type Instruction, type Operand } from '../instruction.js';
import type { Program } from '../program.js';
import { Hook, IO_END, Register, Status } from '../state.js';
import { usesCarry } from './calculation-source.js';

/** Longer functions take V8 longer to optimise than they save. */
const MAX_INSTRUCTIONS = 60;
/** A comparator is likely to fall due within so many instructions of an access to a peripheral. */
const NEAR_PERIPHERAL = 3;

export interface Region {
  /** By address. */
  readonly instructions: ReadonlyMap<number, Instruction>;
  /** The addresses among those at which the block can be entered. */
  readonly entries: ReadonlySet<number>;
}

/** The code that jumps and calls can reach from `start`, as far as it is wanted and a block can run it. */
export function findRegion(program: Program, start: number, isWanted: (address: number) => boolean): Region {
  const instructions = new Map<number, Instruction>();
  const entries = new Set([start]);
  for (const entry of entries) {
    let nearPeripheral = 0;
    for (let pc = entry; !instructions.has(pc) && instructions.size < MAX_INSTRUCTIONS;) {
      const instruction = pc >= 0 ? readInstruction(program.table, pc) : undefined;
      if (!instruction || !isWanted(pc) || !canRun(program, instruction)) break;
      instructions.set(pc, instruction);
      const { op, source, destination, words } = instruction;
      if (op >= Op.Jne) entries.add(pc + 2 * destination.value);
      else if (isBranch(instruction) && source.mode === Mode.Constant) entries.add(source.value & 0xfffe);
      pc += 2 * words;
      if (isPeripheral(source) || isPeripheral(destination)) nearPeripheral = NEAR_PERIPHERAL;
      if (op === Op.Call || nearPeripheral-- > 0) entries.add(pc);
      if (op === Op.Jmp || isBranch(instruction)) break;
    }
  }
  return { instructions, entries: new Set([...entries].filter((entry) => instructions.has(entry))) };
}

export const isFixed = ({ mode, register }: Operand): boolean => mode === Mode.Indexed && register === Register.Zero;

const isPeripheral = (operand: Operand): boolean => isFixed(operand) && (operand.value & 0xffff) < IO_END;

export function addressOf({ value }: Operand, size: Size): number {
  return value & (size === Size.Byte ? 0xffff : 0xfffe);
}

/** Whether it lies at a known address that has, or may come to have, one of these hooks. */
export function isHooked({ hooks }: Program, operand: Operand, size: Size, heard: number): boolean {
  return isFixed(operand) && (hooks[addressOf(operand, size)] & (heard | Hook.Varies)) !== 0;
}

function canRun(program: Program, { op, size, source, destination }: Instruction): boolean {
  if (op >= Op.Jne) return true;
  if (size === Size.Address || op === Op.Dadd || op > Op.Call || source.mode > Mode.Increment) return false;
  const hooksSource = isHooked(program, source, size, Hook.OnLoad);
  if (op >= Op.Push) return source.register !== Register.Sp && !hooksSource;
  switch (destination.mode) {
    case Mode.Register:
      return true;
    case Mode.StackPointer:
      // The interpreter starts it again if SP would leave its window, so it must do no harm up to there.
      return !usesCarry(op) && source.mode !== Mode.Increment && !hooksSource;
    case Mode.Constant:
    case Mode.ProgramCounter:
      return op === Op.Mov && !hooksSource;
    case Mode.Status: {
      const isConstant = size === Size.Word && source.mode === Mode.Constant;
      return op === Op.Bic && isConstant && (source.value === Status.C || source.value === Status.Gie);
    }
    default: {
      const movesItsBase = source.mode === Mode.Increment && source.register === destination.register;
      return destination.mode === Mode.Indexed && !movesItsBase;
    }
  }
}
