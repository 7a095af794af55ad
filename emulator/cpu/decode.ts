import type { CycleTable } from './cycles.js';
import { decodeExtended } from './decode-extended.js';
import { build, doubleOperand, singleOperand } from './formats.js';
import { Mode, Op, Size, type Instruction } from './instruction.js';
import { constant, NO_OPERAND, OperandReader } from './operands.js';

/** By bits 12 to 10. */
const JUMPS = [Op.Jne, Op.Jeq, Op.Jnc, Op.Jc, Op.Jn, Op.Jge, Op.Jl, Op.Jmp];
const RETI = 0x1300;

/** The instruction at `address`, or undefined if the CPU has none with that opcode (SLAU049 3.4). */
export function decode(
  wordAt: (address: number) => number,
  address: number,
  table: CycleTable,
): Instruction | undefined {
  const instruction = decodeNext(new OperandReader(wordAt, address), table);
  // On an MSP430X, a sign fills all 20 bits of a register.
  const fillsRegister = table.extended && instruction?.op === Op.Sxt && instruction.destination.mode === Mode.Register;
  return fillsRegister ? { ...instruction, size: Size.Address } : instruction;
}

function decodeNext(reader: OperandReader, table: CycleTable): Instruction | undefined {
  const opcode = reader.next();
  const size = opcode & 0x40 ? Size.Byte : Size.Word;
  if (opcode >= 0x4000) return doubleOperand(opcode, size, reader, table);
  if (opcode >= 0x2000) return jump(opcode, table);
  if (opcode === RETI) return build(Op.Reti, Size.Word, NO_OPERAND, NO_OPERAND, 1, table.reti);
  if (opcode >= 0x1000 && opcode < RETI) return singleOperand(opcode, size, reader, table);
  return table.extended && decodeExtended(opcode, reader, table.extended);
}

function jump(opcode: number, table: CycleTable): Instruction {
  const distance = constant(((opcode << 22) >> 22) + 1);
  return build(JUMPS[(opcode >> 10) & 7], Size.Word, NO_OPERAND, distance, 1, table.jump);
}
