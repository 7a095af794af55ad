// Whether a measure has grown worse: by more than its threshold, and by more than the seeds' noise.
import jStat from 'jstat';
import { sum } from '../observe/energy.js';
import { tidy } from '../observe/mote-figures.js';
import { MEASURES, type MeasureName, type Threshold } from './measures.js';

/**
 * One-sided, and high, since a team makes many comparisons of many measures. Two or three seeds would show next to
 * nothing at that level: with two, t is 318.
 */
const confidenceFor = (seeds: number): number => (seeds === 2 ? 0.975 : seeds === 3 ? 0.99 : 0.999);

/** `unsure` is worse beyond the threshold, but within the noise. */
export type Verdict = 'regression' | 'unsure' | 'ok' | 'better' | 'unchecked' | 'unknown';

export interface Judgement {
  readonly name: MeasureName;
  readonly title: string;
  readonly unit: string;
  /** Means over the seeds on which both builds have the measure; if there is none, over each one's own. */
  readonly old: number | null;
  readonly new: number | null;
  /** These three are in the measure's unit. */
  readonly change: number | null;
  readonly allowed: number | null;
  readonly noise: number | null;
  readonly verdict: Verdict;
  /** The index of the seed on which the new build does worst. */
  readonly worstSeedIndex: number | null;
}

type Sample = readonly (number | undefined)[];

const meanOf = (values: readonly number[]): number => sum(values) / values.length;

function knownMean(sample: Sample): number | null {
  const values = sample.filter((value) => value !== undefined);
  return values.length > 0 ? tidy(meanOf(values)) : null;
}

/**
 * How far the mean can move by chance, by Student's t over the seeds' differences. A real fault that hurts some
 * topologies more than others widens that too. So where most seeds agree, the old build's own spread may stand for it:
 * if the builds behave alike, that is the spread of both.
 */
function noiseOf(olds: readonly number[], differences: readonly number[], doMostAgree: boolean): number {
  const count = differences.length;
  const paired = jStat.stdev(differences, true);
  const deviation = doMostAgree ? Math.min(paired, Math.SQRT2 * jStat.stdev(olds, true)) : paired;
  return (jStat.studentt.inv(confidenceFor(count), count - 1) * deviation) / Math.sqrt(count);
}

export function judge(name: MeasureName, before: Sample, after: Sample, threshold: Threshold | null): Judgement {
  const { title, unit, nature, isHigherBetter } = MEASURES[name];
  const pairs = before.flatMap((old, index) => {
    const now = after[index];
    return old === undefined || now === undefined
      ? []
      : { index, old, now, loss: isHigherBetter ? old - now : now - old };
  });
  const unjudged = { change: null, allowed: null, noise: null, verdict: 'unknown', worstSeedIndex: null } as const;
  if (pairs.length === 0) return { name, title, unit, old: knownMean(before), new: knownMean(after), ...unjudged };

  const [olds, losses] = [pairs.map(({ old }) => old), pairs.map(({ loss }) => loss)];
  const [old, now, loss] = [meanOf(olds), meanOf(pairs.map((pair) => pair.now)), tidy(meanOf(losses))];
  const { percent = 0, amount = 0 } = threshold ?? {};
  const allowed = tidy(Math.max(amount, (percent / 100) * Math.abs(old)));
  const doMostAgree = 2 * losses.filter((each) => each * Math.sign(loss) > allowed).length > losses.length;
  // A mishap that the old build never has is no noise, however seldom the new one has it.
  const isExact = nature === 'size' || (nature === 'mishap' && old === 0);
  const noise = isExact ? 0 : pairs.length > 1 ? tidy(noiseOf(olds, losses, doMostAgree)) : null;
  const isClear = Math.abs(loss) > Math.max(allowed, noise ?? 0);
  const verdict = loss > allowed ? (isClear ? 'regression' : 'unsure') : isClear ? 'better' : 'ok';
  return {
    name,
    title,
    unit,
    old: tidy(old),
    new: tidy(now),
    change: (isHigherBetter ? -loss : loss) + 0,
    allowed: threshold && allowed,
    noise,
    verdict: threshold ? verdict : 'unchecked',
    worstSeedIndex: pairs.reduce((worst, pair) => (pair.loss > worst.loss ? pair : worst)).index,
  };
}
