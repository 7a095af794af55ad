import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { judge } from '../../../harness/compare/judge.js';
import { MEASURE_NAMES, MEASURES, parseThreshold } from '../../../harness/compare/measures.js';
import { firstDifference, Transcriber } from '../../../harness/compare/transcript.js';

const verdictOf = (name, before, after, threshold = MEASURES[name].threshold) =>
  judge(name, before, after, threshold).verdict;

describe('a measure', () => {
  it('never regresses against itself, even with no threshold', () => {
    const sample = fc.array(fc.option(fc.double({ min: 0, max: 1e9, noNaN: true }), { nil: undefined }), {
      minLength: 1,
    });
    const property = fc.property(fc.constantFrom(...MEASURE_NAMES), sample, (name, values) => {
      expect(['ok', 'unknown']).toContain(verdictOf(name, values, values, { amount: 0 }));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it.each([
    ['beyond threshold and noise', 'duty-cycle', [1, 2, 3, 2, 1], [1.5, 2.5, 3.6, 2.5, 1.5], 'regression'],
    ['clear on two seeds', 'duty-cycle', [1.2, 1.3], [1.53, 1.65], 'regression'],
    ['beyond the noise only', 'duty-cycle', [1, 1, 1, 1, 1], [1.04, 1.04, 1.04, 1.04, 1.04], 'ok'],
    ['beyond the threshold only', 'duty-cycle', [1, 2, 3, 2, 1], [2, 1.5, 3.5, 2, 1], 'unsure'],
    ['lower where lower is better', 'duty-cycle', [2, 2, 2], [1, 1, 1], 'better'],
    ['lower where higher is better', 'delivery', [100, 100, 100], [90, 90, 90], 'regression'],
    [
      'hurt more on some seeds than on others',
      'delivery',
      [100, 100, 99, 100, 100],
      [20, 90, 55, 100, 70],
      'regression',
    ],
    ['hurt on one seed alone', 'delivery', [100, 100, 100, 100, 100], [100, 100, 80, 100, 100], 'unsure'],
    ['a mishap that is new, however rare', 'resets', [0, 0, 0, 0, 0], [0, 0, 1, 0, 0], 'regression'],
    ['a mishap that both builds have', 'resets', [0, 2, 0, 1, 0], [1, 0, 2, 0, 1], 'unsure'],
    ['exactly at its threshold', 'flash', [1000], [1256], 'ok'],
    ['a byte past it', 'flash', [1000], [1257], 'regression'],
    ['up from nothing', 'frames', [0, 0], [5, 5], 'regression'],
    ['known for one build', 'delivery', [100, 100], [undefined, undefined], 'unknown'],
  ])('is judged when %s', (_, name, before, after, verdict) => {
    expect(verdictOf(name, before, after)).toBe(verdict);
  });

  it("has the noise of Student's t, and names its worst seed", () => {
    // The differences have a standard deviation of 1, and t at 99.9% with 4 degrees of freedom is 7.173.
    const { noise, change, worstSeedIndex } = judge('cpu', [10, 20, 30, 40, 50], [9, 21, 29, 41, 50], { percent: 1 });
    expect(noise).toBeCloseTo(7.173 / Math.sqrt(5), 3);
    expect([change, worstSeedIndex]).toEqual([0, 1]);
  });

  it('takes a threshold from a flag', () => {
    expect(['Duty_Cycle = 2.5%', 'flash=0', 'cpu=OFF'].map(parseThreshold)).toEqual([
      { 'duty-cycle': { percent: 2.5 } },
      { flash: { amount: 0 } },
      { cpu: null },
    ]);
    expect(verdictOf('cpu', [1], [9], null)).toBe('unchecked');
    expect(() => parseThreshold('speed=1')).toThrow('there is no measure "speed"');
    expect(() => parseThreshold('cpu=-1')).toThrow('expected NAME=LIMIT');
  });
});

describe('serial output', () => {
  const transcript = (...lines) => {
    const transcriber = new Transcriber(true);
    for (const line of lines) transcriber.serialLine(...line);
    return transcriber.finish();
  };
  const before = transcript([1, 1, 'a'], [2, 2, 'b'], [3, 1, 'c'], [4, 2, 'd']);

  it('is the same if only its times have moved', () => {
    const after = transcript([1, 2, 'b'], [2, 2, 'd'], [8, 1, 'a'], [9, 1, 'c']);
    expect([after.digest, firstDifference(before, after)]).toEqual([before.digest, undefined]);
  });

  it('first differs at the earliest line that is changed or missing', () => {
    const changed = transcript([1, 1, 'a'], [2, 2, 'B'], [3, 1, 'C']);
    expect(firstDifference(before, changed)).toMatchObject({ moteId: 2, lineNumber: 1, new: { text: 'B' } });
    const shorter = transcript([1, 1, 'a'], [2, 2, 'b'], [4, 2, 'd']);
    expect(firstDifference(before, shorter)).toEqual({
      moteId: 1,
      lineNumber: 2,
      old: { timeUs: 3, text: 'c' },
      new: null,
    });
    expect(firstDifference(before, { ...shorter, isWhole: false })).toBeUndefined();
  });
});
