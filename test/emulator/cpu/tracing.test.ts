import { expect, it } from 'vitest';
import { isBranch, Op } from '../../../emulator/cpu/instruction.js';
import { Count } from '../../../emulator/cpu/run-counts.js';
import { assemble } from '../../support/assembler.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeEachEngine } from '../../support/engines.js';
import { Rig } from '../../support/rig.js';
import { snapshotOf } from '../../support/snapshot.js';
import { loopProgram } from '../loop-programs.js';

const DURATION_US = 15_000;
const STACK_TOP = 0x3000;

/** Calls itself once deeper in each round, so that its code is hot long before the stack is at its deepest. */
function deepeningProgram(dice: Dice) {
  const bytes = 2 * dice.int(1, 3);
  const [grow, shrink] = dice.pick([
    [`sub #${bytes}, sp`, `add #${bytes}, sp`],
    [`add #${-bytes}, sp`, `add #${bytes}, sp`],
    [`push r4\nmov sp, r4\nmov sp, r6\nsub #${bytes}, r6\ncmp #3, r5\nmov r6, sp\nadc r7`, 'mov r4, sp\npop r4'],
    ['push r5\npush.b #1', 'pop r6\npop r5'],
  ]);
  return assemble(`
    mov #${STACK_TOP}, sp
    mov #WDTPW | WDTHOLD, &WDTCTL
    clr r8
    round: inc r8
    mov r8, r5
    call #deeper
    jmp round
    deeper: ${grow}
    dec r5
    jz back
    call #deeper
    back: ${shrink}
    ret`);
}

/** Counts by watching each step. */
function trace(rig: Rig) {
  const { core, code } = rig.mote;
  const seen = {
    runs: new Map<number, number>(),
    taken: new Map<number, number>(),
    lowestSp: Infinity,
    branches: [] as number[],
  };
  const add = (counts: Map<number, number>, address: number) => counts.set(address, (counts.get(address) ?? 0) + 1);
  core.trace({
    afterInstruction(address) {
      add(seen.runs, address);
      seen.lowestSp = Math.min(seen.lowestSp, rig.register(1));
      const { op } = code.at(address)!;
      if (isBranch(code.at(address)!)) seen.branches.push(core.cycles);
      if (op === Op.Jmp || (op >= Op.Jne && core.pc !== address + 2)) add(seen.taken, address);
    },
  });
  return seen;
}

function countsOf(rig: Rig, count: Count): Map<number, number> {
  const { counts } = rig.mote.firmware.program;
  const addresses = Array.from({ length: 0x8000 }, (_, word) => 2 * word).filter((at) => counts.get(at, count) > 0);
  return new Map(addresses.map((address) => [address, counts.get(address, count)]));
}

describeEachEngine('a tracer and the counts of runs', (engine) => {
  it.each(seeds(engine.name === 'native' ? 12 : 3))('change nothing, and agree: seed %i', (seed) => {
    const image = loopProgram(new Dice(seed));
    const [plain, traced, counted, followed] = [0, 1, 2, 3].map(() => new Rig(image, { engine }));
    const seen = trace(traced);
    counted.mote.firmware.program.startCounting();
    const branches: number[] = [];
    followed.mote.firmware.program.stopAtBranches();
    followed.mote.core.trace({ afterRun: (atBranch) => atBranch && branches.push(followed.cycles) });
    const expected = snapshotOf(plain.runUntilUs(DURATION_US));
    expect(snapshotOf(traced.runUntilUs(DURATION_US))).toEqual(expected);
    expect(snapshotOf(counted.runUntilUs(DURATION_US))).toEqual(expected);
    expect(snapshotOf(followed.runUntilUs(DURATION_US))).toEqual(expected);
    expect(branches).toEqual(seen.branches);
    expect(countsOf(counted, Count.Runs)).toEqual(seen.runs);
    expect(countsOf(counted, Count.Taken)).toEqual(seen.taken);
    expect(countsOf(plain, Count.Runs).size).toBe(0);
  });
});

describeEachEngine('the stack window', (engine) => {
  it.each(seeds(8))('finds the lowest SP in hot code: seed %i', (seed) => {
    const image = deepeningProgram(new Dice(seed));
    const [plain, traced] = [0, 1].map(() => new Rig(image, { engine }));
    const seen = trace(traced);
    for (const us of [20_000, 40_001, 60_002]) {
      expect(snapshotOf(plain.runUntilUs(us))).toEqual(snapshotOf(traced.runUntilUs(us)));
      expect(plain.mote.peakStackBytes).toBe(STACK_TOP - seen.lowestSp);
    }
    expect(plain.mote.peakStackBytes).toBeGreaterThan(200);
  });
});
