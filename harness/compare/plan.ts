// Settles what is compared, under what conditions and on which seeds, and refuses bad input before anything runs.
import { InputError, quote, reasonOf } from '../errors.js';
import { parseSeed } from '../scenario/values.js';
import { type Baseline, readBaseline } from './baseline.js';
import { chooseTypes, type Conditions, stageFor } from './conditions.js';
import { type ImageFacts, readImageFacts } from './image-facts.js';
import type { Trial } from './trial.js';

/** What is not given is as in a baseline, if one is compared. */
export interface Request {
  readonly conditions: Conditions;
  readonly firstSeed?: bigint;
  readonly seedCount?: number;
}

/** An image, or a baseline that stands for one. */
export interface Side {
  readonly file: string;
  readonly facts: ImageFacts;
  readonly hasBundledStack?: boolean;
  readonly baseline?: Baseline;
}

export interface Plan {
  readonly sides: readonly Side[];
  readonly conditions: Conditions;
  readonly seeds: readonly string[];
  readonly motes: number;
  readonly durationUs: number;
}

const DEFAULT_SEEDS = 5;

const CONDITION_NAMES = {
  durationUs: '--duration',
  motes: '--motes',
  timing: '--timing',
  settings: '--set',
  types: '--type',
  skipScript: '--no-script',
  sent: '--sent',
  received: '--received',
} satisfies Partial<Record<keyof Conditions, string>>;

function sideOf(file: string): Side {
  const baseline = readBaseline(file);
  return baseline ? { file, facts: baseline.image, baseline } : { file, ...readImageFacts(file) };
}

function checkPatterns({ sent, received }: Conditions): void {
  if (!sent !== !received) throw new InputError('--sent and --received go together');
  for (const [flag, pattern = ''] of Object.entries({ '--sent': sent, '--received': received })) {
    try {
      new RegExp(pattern);
    } catch (error) {
      const reason = reasonOf(error).split(': ').at(-1);
      throw new InputError(`${quote(pattern)} is not a regular expression: ${reason}`, { file: flag });
    }
  }
}

async function settleConditions(sides: readonly Side[], asked: Conditions, saved?: Conditions): Promise<Conditions> {
  const given = Object.entries(asked).filter(([, value]) => value !== undefined);
  const merged: Conditions = { ...saved, ...Object.fromEntries(given) };
  checkPatterns(merged);
  const images = sides.filter(({ baseline }) => !baseline);
  if (images.length === 0) {
    if (given.length === 0) return merged;
    throw new InputError('two baselines are not run again, so no option can change their network');
  }
  const types = await chooseTypes(
    merged,
    sides.map(({ facts }) => facts.name),
  );
  if (merged.scenario !== undefined) return { ...merged, network: undefined, types };
  // A lone mote of the bundled stack is a root with nothing to do.
  return { ...merged, network: merged.network ?? (images.every((side) => side.hasBundledStack) ? 'rpl' : 'grid') };
}

function settleSeeds({ firstSeed, seedCount }: Request, saved?: readonly Trial[]): string[] {
  if (saved && (firstSeed ?? seedCount) === undefined) return saved.map(({ seed }) => seed);
  const first = firstSeed ?? BigInt(saved?.[0].seed ?? 1);
  const length = seedCount ?? saved?.length ?? DEFAULT_SEEDS;
  return Array.from({ length }, (_, index) => String(parseSeed(first + BigInt(index), { file: '--seed' })));
}

export function savedTrial(file: string, { trials }: Baseline, seed: string): Trial {
  const trial = trials.find((each) => each.seed === seed);
  if (trial) return trial;
  throw new InputError(`the baseline has seeds ${trials[0].seed} to ${trials.at(-1)?.seed}, and not ${seed}`, { file });
}

/** Figures from different networks would differ for reasons that are not the builds'. */
function mismatch(file: string, was: Conditions, is: Conditions): InputError {
  const changed = Object.entries(CONDITION_NAMES).flatMap(([key, flag]) => {
    const [a, b] = [was, is].map((conditions) => JSON.stringify(conditions[key as keyof Conditions]));
    return a === b ? [] : flag;
  });
  const what = changed.length > 0 ? changed.join(' and ') : 'scenario, or other images beside the one that is compared';
  return new InputError(`the baseline was made with another ${what}: compare as it was made, or save it again`, {
    file,
  });
}

export async function planFor(files: readonly string[], request: Request): Promise<Plan> {
  const sides = files.map(sideOf);
  const first = sides.find(({ baseline }) => baseline)?.baseline;
  const conditions = await settleConditions(sides, request.conditions, first?.conditions);
  const seeds = settleSeeds(request, first?.trials);
  const fingerprints = new Set<string>();
  let size = { motes: 0, durationUs: 0 };
  for (const { file, baseline } of sides) {
    if (baseline) {
      fingerprints.add(seeds.map((seed) => savedTrial(file, baseline, seed))[0].fingerprint);
      size = { motes: baseline.motes, durationUs: baseline.durationUs };
    } else {
      const { scenario, fingerprint } = await stageFor(conditions, file, BigInt(seeds[0]));
      fingerprints.add(fingerprint);
      size = { motes: scenario.motes.length, durationUs: scenario.durationUs };
    }
  }
  const last = sides.findLast(({ baseline }) => baseline);
  if (last?.baseline && fingerprints.size > 1) throw mismatch(last.file, last.baseline.conditions, conditions);
  return { sides, conditions, seeds, ...size };
}
