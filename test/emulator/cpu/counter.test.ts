import { expect, it } from 'vitest';
import { assemble } from '../../support/assembler.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeWithNativeEngine, PROFILES, TS_ENGINE } from '../../support/engines.js';
import { Rig, type RigOptions } from '../../support/rig.js';
import { NO_SHORTCUTS } from '../../support/shortcuts.js';
import { snapshotOf } from '../../support/snapshot.js';

const MATCHES = 0x1200;

/** Sleeps until a match, and reads the count at each cycle of a step or two. Nothing makes the timer look in. */
function program(dice: Dice) {
  const isFast = dice.chance(0.25);
  const longest = isFast ? 0xffff : 400;
  return assemble(`
    mov #0x3000, sp
    mov #WDTPW | WDTHOLD, &WDTCTL
    mov.b #${dice.int(0, 255)}, &DCOCTL
    mov.b #XT2OFF | ${dice.int(1, 7)} | DIVA_${dice.int(0, 3)}, &BCSCTL1
    mov.b #DIVM_${dice.pick([0, 0, 1])} | DIVS_${dice.int(0, 3)}, &BCSCTL2
    mov #${isFast ? 'TASSEL_2' : 'TASSEL_1'} | ID_${dice.int(0, 3)} | MC_2, &TACTL
    mov #20, &TACCR0
    mov #CCIE, &TACCTL0
    sleep: bis #LPM0 | GIE, sr
    mov #${dice.int(20, 40)}, r5
    read: add &TAR, r10
    rla r10
    adc r10
    dec r5
    jnz read
    jmp sleep
    .vector TIMERA0_VECTOR, match
    match: mov &TAR, r6
    add #${dice.int(longest >> 1, longest)}, r6
    mov r6, &TACCR0
    inc &${MATCHES}
    bic #LPM0, 0(sp)
    reti`);
}

describeWithNativeEngine("a timer's count, which the native engine works out without dividing", (engine) => {
  it.each(seeds(12))('stays exact for minutes: seed %i', (seed) => {
    const image = program(new Dice(seed));
    const run = (options: RigOptions) => new Rig(image, { timing: PROFILES.cooja, ...options }).runUs(150e6);
    const expected = run({ engine: TS_ENGINE, shortcuts: NO_SHORTCUTS });
    expect(expected.peek(MATCHES)).toBeGreaterThan(5);
    expect(snapshotOf(run({ engine }))).toEqual(snapshotOf(expected));
  });
});
