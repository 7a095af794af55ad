import { afterEach, expect, it, vi } from 'vitest';
import { Cc2420 } from '../../../emulator/chips/cc2420/cc2420.js';
import { Core } from '../../../emulator/mcu/core.js';
import { ALL_SHORTCUTS } from '../../../emulator/shortcuts.js';
import { LOGISTIC_LOSS_DEFAULTS, MRM_DEFAULTS, type MediumSetup } from '../../../harness/network/media/models.js';
import { Network } from '../../../harness/network/network.js';
import { RadioMeter } from '../../../harness/network/radio-meter.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeEachEngine, PROFILES } from '../../support/engines.js';
import { dutyCycledFirmware } from './duty-cycled-firmware.js';
import { LockStepNetwork } from './lock-step.js';
import { moteAt, outcomeOf, PERFECT_UDGM, type Play } from './play.js';

/** A spy sees nothing of compiled code. */
const SPIED_ON = { ...ALL_SHORTCUTS, compile: false };

const DURATION_US = 300_000;
const MEDIA: MediumSetup[] = [
  PERFECT_UDGM,
  { ...PERFECT_UDGM, rxSuccess: 0.5, baseRssi: { 1: -76 } },
  { ...LOGISTIC_LOSS_DEFAULTS, transmitRange: 50 },
  MRM_DEFAULTS,
];

/** Some motes hear each other, some only disturb each other, and twins that boot together act at the very same time. */
function dutyCycledPlay(dice: Dice): Play {
  const images = dice.list(2, () => dutyCycledFirmware(dice));
  const motes = dice.list(dice.int(2, 4), (index) => moteAt(index + 1, dice.pick(images), index * dice.pick([10, 35])));
  const actions = dice.list(dice.int(0, 3), () => {
    const [{ id }, atUs, x] = [dice.pick(motes), dice.int(1, DURATION_US - 3000), dice.int(0, 120)];
    return dice.pick<NonNullable<Play['actions']>>([
      [{ atUs, act: (network) => network.move(id, { x, y: 0, z: 0 }) }],
      [
        { atUs, act: (network) => network.setPower(id, false) },
        { atUs: atUs + 2000, act: (network) => network.setPower(id, true) },
      ],
    ]);
  });
  const setup = {
    seed: BigInt(dice.int(0, 1e6)),
    maxBootDelayUs: dice.pick([0, 20_000, 20_000]),
    medium: dice.pick([PERFECT_UDGM, ...MEDIA]),
    timing: dice.pick([PROFILES.cooja, PROFILES.datasheet]),
    motes,
  };
  return { setup, durationUs: DURATION_US, actions: actions.flat() };
}

afterEach(() => vi.restoreAllMocks());

describeEachEngine('motes that listen briefly', (engine) => {
  it.each(seeds(engine.name === 'native' ? 16 : 4))('give what lock step gives: seed %i', (seed) => {
    const dice = new Dice(seed);
    const play = dutyCycledPlay(dice);
    const expected = outcomeOf(play, { Kind: LockStepNetwork });
    expect(outcomeOf(play, { engine })).toEqual(expected);
    const cutsUs = dice.list(dice.magnitude(100), () => dice.int(1, DURATION_US));
    expect(outcomeOf(play, { engine, cutsUs })).toEqual(expected);
  });

  it.each(seeds(4))('show a script their radios as they are at its own time: seed %i', (seed) => {
    const dice = new Dice(seed);
    const setup = { ...dutyCycledPlay(dice).setup, medium: PERFECT_UDGM };
    const timesUs = dice.list(60, () => dice.int(1, DURATION_US));
    const [expected, seen] = [false, true].map((quietListens) => {
      const looks: unknown[] = [];
      const look = (timeUs: number): void => {
        for (const { id } of setup.motes) {
          const { mode, dbm, powerLevel } = network.stationOf(id);
          looks.push({ timeUs, id, mode, dbm, powerLevel, ...network.radioUsage(id, timeUs) });
        }
      };
      const shortcuts = { ...ALL_SHORTCUTS, quietListens };
      const network: Network = new Network({ ...setup, shortcuts }, engine, [{ serialLine: look }]);
      for (const timeUs of timesUs) network.callAt(timeUs, () => look(timeUs));
      network.runUntil(DURATION_US + 1);
      return looks;
    });
    expect(expected.length).toBeGreaterThanOrEqual(120);
    expect(seen).toEqual(expected);
  });

  it('have listens metered unannounced, unless an observer follows their radios', () => {
    const metered = vi.spyOn(RadioMeter.prototype, 'addListen').mock;
    const [watched, unwatched] = [[{ radio: () => undefined }], []].map((observers) => {
      for (const seed of [1, 2, 3, 4]) {
        const { setup } = dutyCycledPlay(new Dice(seed));
        new Network({ ...setup, medium: PERFECT_UDGM, shortcuts: SPIED_ON }, engine, observers).runUntil(DURATION_US);
      }
      return metered.calls.length;
    });
    expect(watched).toBe(0);
    expect(unwatched).toBeGreaterThan(50);
  });

  it('leave many listens to the engine, have some made again, and take some over while they are open', () => {
    const strobes = vi.spyOn(Cc2420.prototype, 'strobe').mock;
    const takenOver = vi.spyOn(Cc2420.prototype, 'catchUpListen').mock;
    const retraced = vi.spyOn(Core.prototype, 'retrace').mock;
    const [without, withThem] = [false, true].map((quietListens) => {
      const before = strobes.calls.length;
      for (const seed of [1, 2, 3, 4, 5, 6, 7, 8]) {
        const play = dutyCycledPlay(new Dice(seed));
        outcomeOf({ ...play, setup: { ...play.setup, shortcuts: { ...SPIED_ON, quietListens } } }, { engine });
      }
      return strobes.calls.length - before;
    });
    expect(withThem).toBeLessThan(0.8 * without);
    expect(retraced.calls.length).toBeGreaterThan(20);
    expect(new Set(takenOver.calls.flat())).toEqual(new Set([0, 1, 2]));
  });
});
