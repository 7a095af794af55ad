// The result of comparing two builds, which is also the content of the JSON report.
import type { ImageFacts } from './image-facts.js';
import { judge, type Judgement } from './judge.js';
import { type Figures, MEASURE_NAMES, type MeasureName, MEASURES, type Thresholds } from './measures.js';
import type { LineDifference } from './transcript.js';
import type { Trial } from './trial.js';

export interface Build {
  /** As the user named it. */
  readonly file: string;
  readonly image: ImageFacts;
  /** One for each of the comparison's seeds. */
  readonly trials: readonly Trial[];
}

export interface Finding extends Omit<Judgement, 'worstSeedIndex'> {
  /** On which the new build does worst. Null for a size. */
  readonly worstSeed: string | null;
  /** What happened there, for a mishap. */
  readonly detail: string | null;
  /** A value for each seed. */
  readonly oldValues: readonly (number | null)[];
  readonly newValues: readonly (number | null)[];
}

export interface Comparison {
  /** Of this format. Fields and measures may be added within a version. */
  readonly version: 1;
  readonly regressions: readonly MeasureName[];
  readonly old: ImageFacts & { readonly file: string };
  readonly new: Comparison['old'];
  readonly motes: number;
  readonly durationUs: number;
  readonly seeds: readonly string[];
  readonly measures: readonly Finding[];
  /** Null if each mote prints the same on every seed. `line` is null if the difference is in no line that was kept. */
  readonly serial: { readonly seed: string; readonly line: LineDifference | null } | null;
  /** Runs the new build again on the worst seed of a regression. */
  readonly replay: string | null;
  readonly notes: readonly string[];
}

/** These are left out where neither build has them. */
const OPTIONAL: readonly MeasureName[] = ['delivered', 'script', 'stack-free'];

function sampleOf({ image, trials }: Build, name: MeasureName): (number | undefined)[] {
  const sizes: Figures = { flash: image.flashBytes, ram: image.ramBytes ?? undefined };
  return trials.map(({ figures }) => (MEASURES[name].nature === 'size' ? sizes : figures)[name]);
}

export function findingsOf(before: Build, after: Build, thresholds: Thresholds): Finding[] {
  return MEASURE_NAMES.flatMap((name) => {
    const [olds, news] = [sampleOf(before, name), sampleOf(after, name)];
    const threshold = thresholds[name] === undefined ? MEASURES[name].threshold : thresholds[name];
    const { worstSeedIndex, ...judgement } = judge(name, olds, news, threshold);
    if (OPTIONAL.includes(name) && (judgement.old ?? judgement.new) === null) return [];
    const worst =
      worstSeedIndex === null || MEASURES[name].nature === 'size' ? undefined : after.trials[worstSeedIndex];
    const mishaps: Partial<Record<MeasureName, string>> = worst?.mishaps ?? {};
    const [oldValues, newValues] = [olds, news].map((sample) => sample.map((value) => value ?? null));
    return { ...judgement, worstSeed: worst?.seed ?? null, detail: mishaps[name] ?? null, oldValues, newValues };
  });
}

/** What a reader might otherwise take for granted. */
export function notesOn(before: Build, after: Build, findings: readonly Finding[]): string[] {
  const notes: string[] = [];
  const seeds = before.trials.length;
  for (const [label, { trials }] of Object.entries({ old: before, new: after })) {
    const broken = trials.filter(({ figures }) => figures.faults);
    if (broken.length === 0) continue;
    const first = `On seed ${broken[0].seed}: ${broken[0].mishaps.faults}`;
    notes.push(
      `The ${label} build faults on ${broken.length} of ${seeds} seeds, which the other measures leave out. ${first}`,
    );
  }
  if (seeds === 1) notes.push('One seed shows no noise, so the thresholds alone decide.');
  const unsure = findings.filter(({ verdict }) => verdict === 'unsure').map(({ title }) => title);
  if (unsure.length > 0)
    notes.push(`Worse, but within the seeds' noise: ${unsure.join(', ')}. More --seeds would tell.`);
  return notes;
}
