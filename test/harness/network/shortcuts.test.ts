import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseImage } from '../../../emulator/image/parse.js';
import type { Shortcuts } from '../../../emulator/shortcuts.js';
import { packagePath } from '../../../harness/package-root.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeEachEngine, PROFILES } from '../../support/engines.js';
import { NO_SHORTCUTS, shortcutChoices } from '../../support/shortcuts.js';
import { LockStepNetwork } from './lock-step.js';
import { hostilePlay, moteAt, outcomeOf, PERFECT_UDGM, type Play } from './play.js';

const IMAGES = readdirSync(packagePath('firmware/images')).filter((name) => name.endsWith('.sky'));

/** The others differ from MRHOF's only above the MAC, and are run only with all shortcuts. */
const DISTINCT_IMAGES = ['beacon.sky', 'compute.sky', 'mrhof.sky', 'eavesdrop.sky', 'ack-energy.sky'];

/** Long enough for a frame to be received, which for RPL is the root's second announcement. */
const DURATIONS_US: Record<string, number> = { 'beacon.sky': 11_000_000, 'compute.sky': 100_000 };

function imagePlay(name: string): Play {
  const image = parseImage(readFileSync(packagePath(`firmware/images/${name}`)));
  const motes = (name === 'compute.sky' ? [1] : [1, 2, 3]).map((id) => moteAt(id, image, 30 * id));
  const medium = { ...PERFECT_UDGM, rxSuccess: 0.8 };
  const setup = { seed: 7n, maxBootDelayUs: 100_000, medium, motes, timing: PROFILES.cooja };
  return { setup, durationUs: DURATIONS_US[name] ?? 3_800_000 };
}

const withShortcuts = (play: Play, shortcuts: Shortcuts): Play => ({ ...play, setup: { ...play.setup, shortcuts } });

const lockStepOutcomes = new Map<string, ReturnType<typeof outcomeOf>>();

describeEachEngine('shortcuts, in a network', (engine) => {
  it.each(seeds(engine.name === 'native' ? 4 : 1))('change nothing on hostile radio firmware: seed %i', (seed) => {
    const play = hostilePlay(new Dice(-seed), { timing: seed % 2 ? PROFILES.cooja : PROFILES.datasheet });
    const expected = outcomeOf(withShortcuts(play, NO_SHORTCUTS));
    for (const [name, shortcuts] of shortcutChoices(engine)) {
      expect(outcomeOf(withShortcuts(play, shortcuts), { engine }), name).toEqual(expected);
    }
  });

  it.each(IMAGES)('change nothing on %s', (image) => {
    const play = imagePlay(image);
    const expected = lockStepOutcomes.get(image) ?? outcomeOf(play, { Kind: LockStepNetwork });
    lockStepOutcomes.set(image, expected);
    expect(expected.motes[0].cpuActiveCycles).toBeGreaterThan(100_000);
    if (play.setup.motes.length > 1) expect(expected.motes.some(({ radio }) => radio.rxUs > 0)).toBe(true);
    for (const [name, shortcuts] of shortcutChoices(engine).slice(0, DISTINCT_IMAGES.includes(image) ? undefined : 1)) {
      expect(outcomeOf(withShortcuts(play, shortcuts), { engine }), name).toEqual(expected);
    }
  });
});
