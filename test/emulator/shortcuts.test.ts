import { expect, it } from 'vitest';
import { assemble } from '../support/assembler.js';
import { Dice, seeds } from '../support/dice.js';
import { describeEachEngine, PROFILES, TS_ENGINE } from '../support/engines.js';
import { Rig, type RigOptions } from '../support/rig.js';
import { NO_SHORTCUTS, shortcutChoices } from '../support/shortcuts.js';
import { snapshotOf } from '../support/snapshot.js';
import { loopProgram } from './loop-programs.js';

const DURATION_US = 15_000;

/** Returns a function that runs one seed's program, and takes a snapshot at each of a few stops and at the end. */
function trial(seed: number) {
  const dice = new Dice(seed);
  const image = loopProgram(dice);
  const timing = seed % 2 ? PROFILES.cooja : PROFILES.datasheet;
  const stopsUs = dice.list(dice.int(0, 8), () => dice.int(1, DURATION_US)).sort((a, b) => a - b);
  return (options: RigOptions) => {
    const rig = new Rig(image, { timing, ...options });
    return [...stopsUs, DURATION_US].map((us, index) => {
      const snapshot = snapshotOf(rig.runUntilUs(us));
      if (index % 3 === 2) rig.mote.writeSerial(rig.mote.core.limit, Uint8Array.of(index));
      else rig.mote.setButton(rig.mote.core.limit, index % 3 === 0);
      return snapshot;
    });
  };
}

describeEachEngine('shortcuts, on delay loops, polling loops and serial traffic', (engine) => {
  it.each(seeds(engine.name === 'native' ? 20 : 4))('change nothing: seed %i', (seed) => {
    const run = trial(seed);
    const expected = run({ engine: TS_ENGINE, shortcuts: NO_SHORTCUTS });
    expect(expected.at(-1)!.faults).toEqual([]);
    for (const [name, shortcuts] of shortcutChoices(engine)) expect(run({ engine, shortcuts }), name).toEqual(expected);
  });
});

describeEachEngine('translated code', (engine) => {
  it('returns to each of more callers than a block remembers', () => {
    const calls = Array.from({ length: 80 }, (_, caller) => `call #mix\nadd #${caller * 37}, r10`);
    const image = assemble(`mov #WDTPW | WDTHOLD, &WDTCTL\nmov #0x3900, sp
      again: ${calls.join('\n')}\nbr #again
      mix: swpb r10\nret`);
    const run = (options: RigOptions) => snapshotOf(new Rig(image, options).runUntilUs(200_000));
    const expected = run({ engine: TS_ENGINE, shortcuts: NO_SHORTCUTS });
    expect(expected.faults).toEqual([]);
    expect(run({ engine })).toEqual(expected);
  });
});
