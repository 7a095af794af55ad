import { expect, it } from 'vitest';
import { LOGISTIC_LOSS_DEFAULTS, type MediumSetup, MRM_DEFAULTS } from '../../../harness/network/media/models.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeEachProfile } from '../../support/engines.js';
import { load, POWER_UP, radioFirmware, setRegister, sleepUs, spi } from '../../support/radio-firmware.js';
import { LockStepNetwork } from './lock-step.js';
import { hostilePlay, moteAt, outcomeOf, PERFECT_UDGM } from './play.js';

describeEachProfile('slicing, on hostile radio firmware', (timing) => {
  it.each(seeds(12))('gives what lock step gives, however the run is cut: seed %i', (seed) => {
    const dice = new Dice(seed);
    const play = hostilePlay(dice, { timing });
    const expected = outcomeOf(play, { Kind: LockStepNetwork });
    expect(outcomeOf(play)).toEqual(expected);
    const cutsUs = dice.list(dice.magnitude(2000), () => dice.int(1, play.durationUs));
    expect(outcomeOf(play, { cutsUs })).toEqual(expected);
  });

  it('lets no busy listener run past the start of a frame, at the shortest notice', () => {
    // Neither CPU sleeps, and the strobes come at ever new points of the listener's slices.
    const sender = radioFirmware(`${POWER_UP}\n${setRegister('TXCTRL', 0x80ff)}\n${load([])}
      mov #1100, r9\nagain: ${spi('STXON')}\nadd #7, r9\nmov r9, r11\ndec r11\njnz $ - 2\njmp again`);
    // With the threshold just above silence, CCA turns at the first symbol.
    const listener = radioFirmware(`${POWER_UP}\n${spi('RSSI', -54 & 0xff, 0, 'SRXON')}
      ${setRegister('MDMCTRL0', 0x0862)}\nagain: add &P1IN, &0x1200\njmp again`);
    const motes = [moteAt(1, sender, 0), moteAt(2, listener, 10)];
    const play = { setup: { seed: 1n, maxBootDelayUs: 0, medium: PERFECT_UDGM, motes, timing }, durationUs: 40_000 };
    const expected = outcomeOf(play, { Kind: LockStepNetwork });
    expect(expected.frames.length).toBeGreaterThan(30);
    expect(outcomeOf(play)).toEqual(expected);
  });

  it('lets no busy listener run past the answer to a frame that is out of its reach', () => {
    const quickest = `${POWER_UP}\n${setRegister('TXCTRL', 0x80ff)}\n${load([])}`;
    const keen = `${spi('RSSI', -54 & 0xff, 0, 'SRXON')}\n${setRegister('MDMCTRL0', 0x0862)}`;
    const sender = radioFirmware(`${quickest}
      mov #1900, r9\nagain: ${spi('STXON')}\nadd #7, r9\nmov r9, r11\ndec r11\njnz $ - 2\njmp again`);
    // It sleeps until CCA falls, and so has no time of its own to hold the listener back.
    const relay = radioFirmware(
      `${quickest}\n${keen}\nmov.b #0x10, &P1IES\nagain: ${sleepUs(2000)}\nclr.b &P1IFG\nmov.b #0x10, &P1IE
       bis #LPM0, sr\njmp again`,
      `.vector PORT1_VECTOR, answer\nanswer: ${spi('STXON')}\nclr.b &P1IE\nbic #LPM4, 0(sp)\nreti`,
    );
    const listener = radioFirmware(`${POWER_UP}\n${keen}\nagain: add &P1IN, &0x1200\njmp again`);
    const motes = [moteAt(1, sender, 0), moteAt(2, relay, 10), moteAt(3, listener, 55)];
    const medium = { ...PERFECT_UDGM, interferenceRange: 50 };
    const play = { setup: { seed: 1n, maxBootDelayUs: 0, medium, motes, timing }, durationUs: 200_000 };
    const expected = outcomeOf(play, { Kind: LockStepNetwork });
    expect(expected.frames.filter(({ id }) => id === 2).length).toBeGreaterThan(30);
    expect(outcomeOf(play)).toEqual(expected);
  });

  it.each(seeds(6))('gives what lock step gives where each mote reaches only the next: seed %i', (seed) => {
    const dice = new Dice(seed);
    const play = hostilePlay(dice, { timing, medium: { ...PERFECT_UDGM, interferenceRange: 55 } });
    const motes = play.setup.motes.map((mote, index) => ({ ...mote, position: { x: 30 * index, y: 0, z: 0 } }));
    const inLine = { ...play, setup: { ...play.setup, motes } };
    expect(outcomeOf(inLine)).toEqual(outcomeOf(inLine, { Kind: LockStepNetwork }));
  });

  const pairs = [1, 2, 3, 4, 5].flatMap((from) => [1, 2, 3, 4, 5].map((to) => ({ from, to })));
  const links = pairs.map((pair, index) => ({ ...pair, success: index % 3 ? 1 : 0.6, rssi: -90 + 3 * index, lqi: 60 }));
  it.each<MediumSetup>([
    { ...PERFECT_UDGM, model: 'udgm-constant-loss', rxSuccess: 0.7, baseRssi: { 1: -60 } },
    { model: 'dgrm', links: links.filter((_, index) => index % 4 !== 3) },
    { ...LOGISTIC_LOSS_DEFAULTS, transmitRange: 100, timeVariation: true },
    { ...MRM_DEFAULTS, gainMean: -15 },
    { ...MRM_DEFAULTS, gainMean: -15, capture: false, fading: true, noiseMean: -95 },
  ])('gives what lock step gives on $model', (medium) => {
    let receivedUs = 0;
    for (const seed of seeds(4)) {
      const dice = new Dice(seed);
      const play = hostilePlay(dice, { timing, medium });
      const expected = outcomeOf(play, { Kind: LockStepNetwork });
      expect(outcomeOf(play)).toEqual(expected);
      expect(outcomeOf(play, { cutsUs: dice.list(200, () => dice.int(1, play.durationUs)) })).toEqual(expected);
      for (const { radio } of expected.motes) receivedUs += radio.rxUs;
    }
    expect(receivedUs).toBeGreaterThan(0);
  });

  it('is tried on traffic that holds what is hard', () => {
    const outcomes = seeds(10).map((seed) => outcomeOf(hostilePlay(new Dice(seed), { timing })));
    const frames = outcomes.flatMap((outcome) => outcome.frames);
    const motes = outcomes.flatMap((outcome) => outcome.motes);
    const counts = {
      whole: frames.filter(({ psdu, declaredLength }) => psdu.length === 2 * declaredLength).length,
      cut: frames.filter(({ psdu, declaredLength }) => psdu.length < 2 * declaredLength).length,
      acknowledgements: frames.filter(({ psdu }) => /^[01]200.{6}$/.test(psdu)).length,
      receivers: motes.filter(({ radio }) => radio.rxUs > 0).length,
      disturbed: motes.filter(({ radio }) => radio.interferedUs > 0).length,
      lines: outcomes.flatMap((outcome) => outcome.lines).length,
    };
    for (const [kind, count] of Object.entries(counts)) expect(count, kind).toBeGreaterThan(5);
  });
});
