import { expect, it, vi } from 'vitest';
import type { Engine } from '../../../emulator/cpu/engine.js';
import { ALL_SHORTCUTS } from '../../../emulator/shortcuts.js';
import { BOARD_NAMES, BOARDS } from '../../../harness/boards.js';
import { LOGISTIC_LOSS_DEFAULTS, type MediumSetup, MRM_DEFAULTS } from '../../../harness/network/media/models.js';
import { Network } from '../../../harness/network/network.js';
import { Scheduler } from '../../../harness/network/scheduler.js';
import type { NetworkSetup } from '../../../harness/network/setup.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeWithNativeEngine, PROFILES } from '../../support/engines.js';
import { meddlingFirmware } from './meddling-firmware.js';
import { hostilePlay, moteAt, outcomeOf, PERFECT_UDGM, Recorder } from './play.js';

const STEP_US = 40_000;
const LINK = { success: 0.8, rssi: -40, lqi: 100 };
const MEDIA: MediumSetup[] = [
  { ...LOGISTIC_LOSS_DEFAULTS, transmitRange: 90, timeVariation: true },
  { ...MRM_DEFAULTS, fading: true },
  { ...MRM_DEFAULTS, capture: false },
  {
    model: 'dgrm',
    baseRssi: { 2: -80 },
    links: [1, 2, 3].flatMap((from) => [1, 2].map((to) => ({ from, to, ...LINK }))),
  },
];

const choosing = (setup: NetworkSetup, compile: boolean): NetworkSetup => ({
  ...setup,
  shortcuts: { ...ALL_SHORTCUTS, compile },
});

/** All of a lone mote's registers and RAM at each step, while its sensors change. */
function meddle(setup: NetworkSetup, engine: Engine, dice: Dice) {
  const recorder = new Recorder();
  const network = new Network(setup, engine, [recorder]);
  const memories = dice.list(6, (step) => {
    network.setSensor(1, dice.pick(BOARDS[setup.motes[0].board].sensors), dice.magnitude(900) / 10 - 1);
    network.setButton(1, dice.chance(0.5));
    network.runUntil((step + 1) * STEP_US);
    return Buffer.from(network.readMemory(1, 0, 0x3100)).toString('hex');
  });
  return { ...recorder, memories, fault: network.fault, usage: network.usage(1) };
}

describeWithNativeEngine('the compiled network', (engine) => {
  it('runs none of the JavaScript that it is compiled from, unless it is switched off', () => {
    const begun = vi.spyOn(Scheduler.prototype, 'begin').mock;
    const play = hostilePlay(new Dice(1), {});
    const calls = [true, false].map((compile) => {
      outcomeOf({ ...play, setup: choosing(play.setup, compile) }, { engine });
      return begun.calls.length > 0;
    });
    expect(calls).toEqual([false, true]);
  });

  it.each(BOARD_NAMES)('gives the same as that, for the peripherals, chips and faults of a %s', (board) => {
    const endings = new Set<string | undefined>();
    for (const seed of seeds(60)) {
      const motes = [{ ...moteAt(1, meddlingFirmware(new Dice(seed), board), 0), board }];
      const timing = seed % 2 ? PROFILES.cooja : PROFILES.datasheet;
      const setup = { seed: 1n, maxBootDelayUs: 0, medium: PERFECT_UDGM, motes, timing };
      const [expected, found] = [false, true].map((compile) =>
        meddle(choosing(setup, compile), engine, new Dice(seed)),
      );
      expect(found, `seed ${seed}`).toEqual(expected);
      endings.add(expected.fault?.message.slice(0, 16));
    }
    expect(endings).toContain(undefined);
    expect(endings.size).toBeGreaterThan(4);
  });

  it.each(MEDIA)('gives the same as that, on the medium $model', (medium) => {
    const frames = seeds(4).flatMap((seed) => {
      const play = hostilePlay(new Dice(seed), { medium });
      const [expected, found] = [false, true].map((compile) =>
        outcomeOf({ ...play, setup: choosing(play.setup, compile) }, { engine }),
      );
      expect(found, `seed ${seed}`).toEqual(expected);
      return expected.frames;
    });
    expect(frames.length).toBeGreaterThan(10);
  });
});
