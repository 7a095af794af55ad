import path from 'node:path';
import type { EngineName } from '../engine.js';
import { InputError } from '../errors.js';
import { packageVersion } from '../package-root.js';
import { replayCommand } from '../testing/replay.js';
import { prepareBaselineFile, saveBaseline } from './baseline.js';
import { type Build, type Comparison, type Finding, findingsOf, notesOn } from './comparison.js';
import { stageFor } from './conditions.js';
import type { Thresholds } from './measures.js';
import { type Plan, planFor, type Request, savedTrial, type Side } from './plan.js';
import { firstDifference } from './transcript.js';
import { type Job, runTrial } from './trial.js';
import { runTrials } from './workers.js';

export interface CompareOptions extends Request {
  readonly thresholds?: Thresholds;
  readonly engine?: EngineName;
  readonly workers: number;
  /** Where the last build's results go, as a baseline. */
  readonly save?: string;
  /** Called once the input is known to be good. */
  readonly onStart?: () => void;
  readonly onProgress?: (done: number, total: number) => void;
}

function jobFor({ conditions }: Plan, { file }: Side, seed: string, keepsLines: boolean, engine?: EngineName): Job {
  return { conditions, image: file, seed, keepsLines, engine };
}

/** Only the first seed's lines are kept, which bounds the memory and a baseline's size. */
async function measure(plan: Plan, { save, engine, workers, onStart, onProgress }: CompareOptions): Promise<Build[]> {
  const { sides, seeds } = plan;
  const last = sides[sides.length - 1];
  if (save !== undefined) {
    if (last.baseline)
      throw new InputError('--save takes the results of an image, and this is a baseline', { file: last.file });
    prepareBaselineFile(save);
  }
  onStart?.();
  const images = sides.filter(({ baseline }) => !baseline);
  const jobs = images.flatMap((side) => seeds.map((seed, index) => jobFor(plan, side, seed, index === 0, engine)));
  let done = 0;
  const fresh = await runTrials(jobs, workers, () => onProgress?.(++done, jobs.length));
  return sides.map(({ file, facts, baseline }) => ({
    file,
    image: facts,
    trials: baseline ? seeds.map((seed) => savedTrial(file, baseline, seed)) : fresh.splice(0, seeds.length),
  }));
}

function save(file: string, { conditions, motes, durationUs }: Plan, { image, trials }: Build): void {
  saveBaseline(file, { conditions, motes, durationUs, image, trials });
}

async function serialDifference(
  plan: Plan,
  builds: readonly Build[],
  engine?: EngineName,
): Promise<Comparison['serial']> {
  const index = plan.seeds.findIndex(
    (_, at) => builds[0].trials[at].serial.digest !== builds[1].trials[at].serial.digest,
  );
  if (index < 0) return null;
  const seed = plan.seeds[index];
  const trials = builds.map((build) => build.trials[index]);
  if (index > 0 && plan.sides.every(({ baseline }) => !baseline)) {
    for (const [at, side] of plan.sides.entries()) trials[at] = await runTrial(jobFor(plan, side, seed, true, engine));
  }
  return { seed, line: firstDifference(trials[0].serial, trials[1].serial) ?? null };
}

async function replayOf(plan: Plan, regressions: readonly Finding[]): Promise<string | null> {
  const seeded = regressions.filter(({ worstSeed }) => worstSeed !== null);
  const seed = (seeded.find(({ name }) => name === 'faults') ?? seeded.at(0))?.worstSeed;
  if (!seed || plan.sides[1].baseline) return null;
  const { file, options, scenario } = await stageFor(plan.conditions, plan.sides[1].file, BigInt(seed));
  const skipsScript = options.skipScript ?? false;
  return replayCommand({
    file,
    options,
    seed: scenario.seed,
    skipsScript,
    events: [],
    durationUs: scenario.durationUs,
  });
}

/** Runs one build, and saves it as a baseline. */
export async function makeBaseline(image: string, options: CompareOptions & { save: string }): Promise<Plan> {
  const plan = await planFor([image], options);
  const [build] = await measure(plan, options);
  save(options.save, plan, build);
  return plan;
}

export async function compareBuilds(oldFile: string, newFile: string, options: CompareOptions): Promise<Comparison> {
  const plan = await planFor([oldFile, newFile], options);
  const [before, after] = await measure(plan, options);
  const measures = findingsOf(before, after, options.thresholds ?? {});
  const regressions = measures.filter(({ verdict }) => verdict === 'regression');
  const notes = notesOn(before, after, measures);
  for (const { file, baseline } of plan.sides) {
    if (!baseline || baseline.release === packageVersion()) continue;
    notes.push(
      `${file} is from Motewright ${baseline.release}, whose figures may differ from those of ${packageVersion()}.`,
    );
  }
  if (options.save !== undefined) {
    const wouldHideRegression = regressions.length > 0 && path.resolve(options.save) === path.resolve(oldFile);
    if (wouldHideRegression) notes.push(`${oldFile} is not replaced by a build that regresses against it.`);
    else save(options.save, plan, after);
  }
  return {
    version: 1,
    regressions: regressions.map(({ name }) => name),
    old: { file: oldFile, ...before.image },
    new: { file: newFile, ...after.image },
    motes: plan.motes,
    durationUs: plan.durationUs,
    seeds: plan.seeds,
    measures,
    serial: await serialDifference(plan, [before, after], options.engine),
    replay: await replayOf(plan, regressions),
    notes,
  };
}
