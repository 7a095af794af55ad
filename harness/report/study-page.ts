// The sections of a study's report.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { compareArms, type Comparison, energyByHops, faultOf } from '../study/analysis.js';
import type { Run } from '../study/jobs.js';
import { type MeasureName, MEASURES } from '../study/measures.js';
import { plotEstimates, type Point } from '../study/plots.js';
import { type Arm, describeArm, type Study } from '../study/read.js';
import type { FinishedStudy } from '../study/study.js';
import { summaryRow } from '../study/tables.js';
import { alert, columns, type Content, figure, Markup, markup, note, table } from './html.js';
import { formatPage, type Section } from './page.js';
import { type InputFile, provenanceSection, sha256Of } from './provenance.js';
import { counted, formatDuration } from './wording.js';

const MAX_FAILURE_ROWS = 100;
/** As many as a plot has colours for lines. */
const MAX_HOP_SERIES = 7;
/** Below this, Student's factor is over one and a half times what many seeds give. */
const FEW_SEEDS = 5;

function plot(study: Study, caption: string, all: readonly Point[], title: string, marksZero = false): Content {
  const points = all.filter(({ mean }) => mean !== null);
  return points.length > 0 && figure(caption, new Markup(plotEstimates(study, points, title, marksZero)));
}

function measureSection(study: Study, comparisons: readonly Comparison[], measure: MeasureName): Section {
  const { title } = MEASURES[measure];
  const rows = comparisons.filter((each) => each.measure === measure);
  if (rows.every(({ value }) => value.mean === null)) return { title, body: note('No run gave this figure.') };
  const values = rows.map(({ arm, value }) => ({ arm, ...value }));
  const differences = rows.flatMap(({ arm, difference }) => (difference ? { arm, ...difference } : []));
  const axes = Object.keys(study.arms[0].labels);
  return {
    title,
    body: [
      columns(
        plot(study, 'Mean', values, title),
        plot(study, 'Difference from the baseline, seed by seed', differences, title, true),
      ),
      table([...axes, 'Runs', 'Mean', 'Paired difference', 'Relative', ''], rows.map(summaryRow), axes.length),
    ],
  };
}

function hopSection(study: Study, { results }: FinishedStudy): Section | false {
  const rows = energyByHops(study, results).map((row) => ({
    ...row,
    arm: { ...row.arm, labels: { hops: row.hops, ...row.arm.labels } },
  }));
  if (rows.length === 0) return false;
  const title = 'Packet energy by hop count';
  if (study.arms.length > MAX_HOP_SERIES)
    return { title, body: note('Too many arms to plot: see energy-by-hops.csv.') };
  const byHops = { ...study, arms: rows.map(({ arm }) => arm) };
  const pointsOf = (statistic: 'max' | 'mean'): Point[] => rows.map((row) => ({ arm: row.arm, ...row[statistic] }));
  return {
    title,
    body: [
      columns(
        plot(byHops, 'The most loaded mote', pointsOf('max'), 'Energy (packets)'),
        plot(byHops, 'Mean of the motes', pointsOf('mean'), 'Energy (packets)'),
      ),
      note('A data packet sent or received counts 1.1, with its acknowledgement, and a control message 0.5.'),
    ],
  };
}

function failureSection({ store }: FinishedStudy, failed: readonly Run[]): Section | false {
  const rows = failed.slice(0, MAX_FAILURE_ROWS).map(({ arm, job }) => {
    const summary = store.loadRun(job.key);
    return [describeArm(arm), job.seed, summary ? faultOf(summary) : 'it did not finish; the same command retries it'];
  });
  const body = [
    table(['Arm', 'Seed', 'Cause'], rows, 3),
    failed.length > rows.length && note('results.csv has the rest.'),
  ];
  return rows.length > 0 && { title: 'Failed runs', body };
}

/** By the axes on which `arms` take only some of the study's values. */
function describeGroup(study: Study, arms: readonly Arm[]): string {
  const axes = Object.keys(arms[0].labels);
  const valuesOn = (among: readonly Arm[], axis: string) => [...new Set(among.map(({ labels }) => labels[axis]))];
  const telling = axes.filter((axis) => valuesOn(arms, axis).length < valuesOn(study.arms, axis).length);
  return telling.map((axis) => `${axis} ${valuesOn(arms, axis).join(', ')}`).join('; ');
}

function images(study: Study, { store, runs }: FinishedStudy): InputFile[] {
  const users = new Map<string, { types: Set<string>; arms: Set<Arm> }>();
  for (const { arm, job } of runs) {
    for (const [type, { image }] of Object.entries(
      job.inputs.scenario.moteTypes as Record<string, { image: string }>,
    )) {
      const { types, arms } = users.get(image) ?? { types: new Set(), arms: new Set() };
      users.set(image, { types: types.add(type), arms: arms.add(arm) });
    }
  }
  return [...users].map(([image, { types, arms }]) => ({
    role: [`Image of ${[...types].join(', ')}`, describeGroup(study, [...arms])].filter(Boolean).join(', for '),
    name: `images/${image}`,
    sha256: sha256Of(readFileSync(path.join(store.imageFolder, image))),
  }));
}

function describeSeeds(seeds: readonly number[]): string {
  const isRange = seeds.length > 2 && seeds.every((seed, index) => seed === seeds[0] + index);
  return `seed${seeds.length > 1 ? 's' : ''} ${isRange ? `${seeds[0]} to ${seeds.at(-1)}` : seeds.join(', ')}`;
}

/** Every seed of an arm has the same size and duration. */
function describeRuns({ seeds }: Study, { store, runs }: FinishedStudy): string {
  const [sizes, durations] = [new Set<number>(), new Set<number>()];
  for (let index = 0; index < runs.length; index += seeds.length) {
    const summary = store.loadRun(runs[index].job.key);
    if (!summary) continue;
    sizes.add(summary.motes.length);
    durations.add(summary.durationUs);
  }
  const span = (values: Set<number>, format: (value: number) => string): string =>
    [...new Set([Math.min(...values), Math.max(...values)])].map(format).join(' to ');
  return sizes.size > 0 ? `, with ${span(sizes, String)} motes for ${span(durations, formatDuration)}` : '';
}

export function formatStudyPage(
  study: Study,
  finished: FinishedStudy,
  command: string,
  files: readonly InputFile[],
): string {
  const { arms, seeds, baseline, confidence, measures } = study;
  const comparisons = compareArms(study, finished.results);
  const failed = finished.runs.filter((_, index) => finished.results[index].outcome !== 'completed');
  const size = `${counted(arms.length, 'arm')}, each run on ${counted(seeds.length, 'seed')}`;
  const opening = [
    markup`<p>${size}${describeRuns(study, finished)}. The baseline is ${describeArm({ labels: baseline }) || 'the only arm'}.</p>`,
    failed.length > 0 && alert(`${failed.length} of the runs failed, and the statistics leave them out.`),
    note(
      seeds.length === 1
        ? 'One seed gives no confidence intervals.'
        : `Whiskers and ± give ${confidence}% confidence intervals over seeds. * marks a difference whose interval excludes 0, with no correction for the number of comparisons.`,
    ),
    seeds.length > 1 &&
      seeds.length < FEW_SEEDS &&
      note('So few seeds give wide intervals, which may reach below 0 or above 100%. More seeds narrow them.'),
  ];
  return formatPage(`Study of ${path.basename(study.file)}`, opening, [
    ...measures.map((measure) => measureSection(study, comparisons, measure)),
    hopSection(study, finished),
    failureSection(finished, failed),
    provenanceSection(command, describeSeeds(seeds), [...files, ...images(study, finished)]),
  ]);
}
