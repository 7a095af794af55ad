import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Op } from '../../../emulator/cpu/instruction.js';
import { isReturn } from '../../../emulator/debug/code.js';
import { unwind } from '../../../emulator/debug/unwind.js';
import { parseImage } from '../../../emulator/image/parse.js';
import { SymbolTable } from '../../../emulator/image/symbol-table.js';
import { packagePath } from '../../../harness/package-root.js';
import { Rig } from '../../support/rig.js';
import { bootZ1 } from '../../support/z1-rig.js';

/** Unwinds at each instruction's first run, and compares that with the calls that were seen to be made. */
function compareWithTrace(rig: Rig, us: number) {
  const { mote } = rig;
  const [callers, seen, wrong] = [[] as number[], new Set<number>(), [] as object[]];
  let nextPc = rig.pc;
  mote.core.trace({
    beforeInstruction() {
      if (seen.has(rig.pc)) return;
      seen.add(rig.pc);
      const [found, expected] = [unwind(mote, rig.pc).map(({ address }) => address), [rig.pc, ...callers.toReversed()]];
      if (found.join() !== expected.join()) wrong.push({ found, expected });
    },
    afterInstruction(address) {
      const instruction = mote.code.at(address)!;
      if (instruction.op === Op.Call) callers.push(address);
      if (isReturn(instruction)) callers.pop();
      nextPc = rig.pc;
    },
    afterInterrupt: () => callers.push(nextPc),
  });
  rig.runUntilUs(us);
  return { places: seen.size, wrong };
}

it.each(['with', 'without'])('finds the callers of every instruction of the RPL firmware, %s symbols', (form) => {
  const image = parseImage(readFileSync(packagePath('firmware/images/mrhof.sky')));
  const rig = new Rig(form === 'with' ? image : { ...image, symbols: new SymbolTable([]) });
  const { places, wrong } = compareWithTrace(rig, 1e6);
  expect(wrong).toEqual([]);
  expect(places).toBeGreaterThan(1000);
});

it('follows 20-bit calls, PUSHM, a frame pointer and a function that never returns', () => {
  const rig = bootZ1(`
    mov #6, r12
    calla #outer
    outer: pushm.a #3, r10
    push r4
    mov sp, r4
    sub r12, sp
    calla #inner
    mov r4, sp
    pop r4
    popm.a #3, r10
    sub #4, sp
    calla #forever
    inner: pushm #2, r9
    popm #2, r9
    reta
    forever: push r5
    spin: jmp spin`);
  const { places, wrong } = compareWithTrace(rig, 1000);
  expect(wrong).toEqual([]);
  expect(places).toBe(17);
});
