import { expect, it } from 'vitest';
import type { Engine } from '../../../emulator/cpu/engine.js';
import { ALL_SHORTCUTS } from '../../../emulator/shortcuts.js';
import { Network } from '../../../harness/network/network.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeEachEngine, PROFILES } from '../../support/engines.js';
import { tickingFirmware } from '../../support/ticking-firmware.js';
import { LockStepNetwork } from './lock-step.js';
import { moteAt, outcomeOf, PERFECT_UDGM, type Play } from './play.js';

const DURATION_US = 1_500_000;

/** Some motes hear each other, and some only disturb each other. */
function quietPlay(dice: Dice): Play {
  const images = dice.list(2, () => tickingFirmware(dice));
  const motes = dice.list(dice.int(2, 4), (index) => moteAt(index + 1, dice.pick(images), index * dice.pick([20, 40])));
  const timing = dice.pick([PROFILES.cooja, PROFILES.datasheet]);
  const actions = dice.list(dice.int(0, 3), () => {
    const { id } = dice.pick(motes);
    return { atUs: dice.int(1, DURATION_US), act: (network) => network.writeSerial(id, Uint8Array.of(1, 2)) };
  }) satisfies Play['actions'];
  const setup = { seed: BigInt(dice.int(0, 1e6)), maxBootDelayUs: 20_000, medium: PERFECT_UDGM, motes, timing };
  return { setup, durationUs: DURATION_US, actions };
}

describeEachEngine('motes that tick, sleep and listen', (engine) => {
  it.each(seeds(engine.name === 'native' ? 12 : 4))('give what lock step gives: seed %i', (seed) => {
    const dice = new Dice(seed);
    const play = quietPlay(dice);
    const expected = outcomeOf(play, { Kind: LockStepNetwork });
    expect(outcomeOf(play, { engine })).toEqual(expected);
    const cutsUs = dice.list(dice.magnitude(300), () => dice.int(1, DURATION_US));
    expect(outcomeOf(play, { engine, cutsUs })).toEqual(expected);
    const shortcuts = { ...ALL_SHORTCUTS, speculate: false };
    expect(outcomeOf({ ...play, setup: { ...play.setup, shortcuts } }, { engine })).toEqual(expected);
  });

  it("tell an observer of their CPUs' modes in order of time", () => {
    const times: number[] = [];
    new Network(quietPlay(new Dice(1)).setup, engine, [{ cpu: (timeUs) => times.push(timeUs) }]).runUntil(DURATION_US);
    expect(times.length).toBeGreaterThan(1000);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  it('have some speculative runs kept, and some taken back', () => {
    let [saves, restores] = [0, 0];
    const counting: Engine = {
      ...engine,
      checkpoint(...parts) {
        const checkpoint = engine.checkpoint(...parts);
        return {
          save: () => (saves++, checkpoint.save()),
          restore: () => (restores++, checkpoint.restore()),
          release: () => checkpoint.release?.(),
        };
      },
    };
    const frames = seeds(4).flatMap((seed) => outcomeOf(quietPlay(new Dice(seed)), { engine: counting }).frames);
    expect(frames.length).toBeGreaterThan(10);
    expect(restores).toBeGreaterThan(10);
    expect(saves).toBeGreaterThan(2 * restores);
  });
});
