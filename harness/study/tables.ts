// A study's CSV files, and the summary that it prints.
import { printable } from '../log.js';
import { formatCsv } from '../observe/csv.js';
import { tidy } from '../observe/mote-figures.js';
import type { Comparison, HopEnergy, Result } from './analysis.js';
import { MEASURE_NAMES, MEASURES } from './measures.js';
import type { Study } from './read.js';
import type { Estimate } from './statistics.js';

const cell = (value: number | null | undefined): number | null => (typeof value === 'number' ? tidy(value) : null);

const interval = (name: string, estimate?: Estimate) => ({
  [name]: cell(estimate?.mean),
  [`${name}Low`]: cell(estimate?.low),
  [`${name}High`]: cell(estimate?.high),
});

/** An axis has a column in each table, and so none of these names. */
export const RESERVED_COLUMNS: readonly string[] = [
  ...['seed', 'outcome', 'measure', 'runs', 'pairs', 'differencePercent', 'hops'],
  ...['mean', 'difference', 'max'].flatMap((name) => Object.keys(interval(name))),
  ...MEASURE_NAMES,
];

export const formatResults = (results: readonly Result[]): string =>
  formatCsv(
    results.map(({ arm, seed, outcome, figures }) => ({
      ...arm.labels,
      seed,
      outcome,
      ...Object.fromEntries(MEASURE_NAMES.map((name) => [name, cell(figures[name])])),
    })),
  );

export const formatComparisons = (comparisons: readonly Comparison[]): string =>
  formatCsv(
    comparisons.map(({ arm, measure, value, difference }) => ({
      measure,
      ...arm.labels,
      runs: value.count,
      ...interval('mean', value),
      pairs: difference?.count ?? null,
      ...interval('difference', difference),
      differencePercent: cell(difference?.percent),
    })),
  );

export const formatHopEnergies = (rows: readonly HopEnergy[]): string =>
  formatCsv(
    rows.map(({ arm, hops, max, mean }) => ({
      ...arm.labels,
      hops,
      runs: max.count,
      ...interval('max', max),
      ...interval('mean', mean),
    })),
  );

const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
const plus = (value: number | null | undefined): string => ((value ?? 0) > 0 ? '+' : '');

function withMargin({ mean, high }: Estimate): string {
  if (mean === null) return '-';
  return high === null ? rounded(mean, 4) : `${rounded(mean, 4)} ± ${rounded(tidy(high) - tidy(mean), 3)}`;
}

export function summaryRow({ arm, value, difference }: Comparison): string[] {
  const own = [...Object.values(arm.labels).map((label) => printable(String(label))), `${value.count}`];
  if (!difference) return [...own, withMargin(value), 'baseline'];
  const { mean, low, high, percent } = difference;
  const excludesZero = low !== null && high !== null && (low > 0 || high < 0);
  return [
    ...own,
    withMargin(value),
    plus(mean) + withMargin(difference),
    percent === null ? '' : `${plus(percent)}${percent.toFixed(1)}%`,
    excludesZero ? '*' : '',
  ];
}

export function formatSummary(study: Study, comparisons: readonly Comparison[]): string {
  const header = [...Object.keys(study.arms[0].labels).map(printable), 'runs', 'mean', 'paired difference', '', ''];
  const tables = study.measures.map((measure) => {
    const rows = [header, ...comparisons.filter((each) => each.measure === measure).map(summaryRow)];
    const widths = header.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
    const lines = rows.map((row) => `  ${row.map((text, column) => text.padEnd(widths[column])).join('  ')}`.trimEnd());
    return `${MEASURES[measure].title}\n${lines.join('\n')}\n\n`;
  });
  return `${tables.join('')}± gives ${study.confidence}% confidence intervals; * marks a difference whose interval excludes 0.\n`;
}
