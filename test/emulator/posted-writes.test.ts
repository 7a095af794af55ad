import { expect, it } from 'vitest';
import { assemble } from '../support/assembler.js';
import { Dice, seeds } from '../support/dice.js';
import { describeWithNativeEngine } from '../support/engines.js';
import { Rig, type RigOptions } from '../support/rig.js';
import { NO_SHORTCUTS } from '../support/shortcuts.js';
import { snapshotOf } from '../support/snapshot.js';

/** Moves compare values a little or a long way ahead, and kicks the watchdog, with nothing else to end a run. */
function program(dice: Dice) {
  const statement = (index: number): string =>
    dice.weighted([
      [
        6,
        () =>
          `mov &TAR, r5\nadd #${dice.pick([dice.int(-2, 12), dice.magnitude(400)])}, r5\nmov r5, &TACCR${dice.int(0, 2)}`,
      ],
      [
        3,
        () =>
          `mov #WDTPW | ${dice.pick(['WDTHOLD', 'WDTCNTCL', 'WDTCNTCL | WDTSSEL', '0'])}, &WDTCTL\nadd &WDTCTL, r10`,
      ],
      [4, () => `mov #${dice.magnitude(3000)}, r5\nwait_${index}: dec r5\njnz wait_${index}`],
      [1, () => 'dint\nnop'],
      [2, () => 'eint'],
    ]);
  return assemble(`
    mov #0x3000, sp
    mov.b #${dice.pick([0, 0, 0x02, 0x10])}, &BCSCTL2
    mov #${dice.pick(['TASSEL_1', 'TASSEL_2'])} | ${dice.pick([0, 0, 0x40])} | MC_2 | TAIE, &TACTL
    ${[0, 1, 2].map((channel) => `mov #CCIE, &TACCTL${channel}`).join('\n')}
    again: eint
    ${dice.list(40, statement).join('\n')}
    br #${dice.chance(0.7) ? 'again' : 'stuck'}
    stuck: mov #WDTPW | WDTCNTCL, &WDTCTL
    jmp $
    .vector TIMERA1_VECTOR, others
    .vector TIMERA0_VECTOR, first
    others: add &TAIV, r10
    add &TAIV, r10
    add &TACCTL1, r10
    first: add r5, r10
    xor 2(sp), r10
    rla r10
    adc r10
    inc &0x1200
    reti`);
}

describeWithNativeEngine('writes that the engine posts', (engine) => {
  it.each(seeds(20))('interrupt and restart at the same instruction as any other: seed %i', (seed) => {
    const image = program(new Dice(seed));
    const run = (options: RigOptions) => new Rig(image, { engine, ...options }).runUs(80_000);
    const expected = run({ shortcuts: NO_SHORTCUTS });
    expect(expected.peekWords(0x1200, 1)[0]).toBeGreaterThan(0);
    expect(snapshotOf(run({}))).toEqual(snapshotOf(expected));
  });
});
