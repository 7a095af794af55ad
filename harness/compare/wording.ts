// A comparison in words and cells, which all the text formats share.
import type { Comparison, Finding } from './comparison.js';
import type { Verdict } from './judge.js';
import type { LineDifference } from './transcript.js';

const VERDICTS: Record<Verdict, string> = {
  regression: 'REGRESSION',
  unsure: 'within noise',
  ok: 'ok',
  better: 'better',
  unchecked: 'not checked',
  unknown: 'not known',
};

const LONGEST_LINE = 200;

/** Four digits, or all of a whole number's. */
const digits = (value: number): string =>
  String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
const cell = (value: number | null): string => (value === null ? '-' : digits(value));
const signed = (text: string): string => (text.startsWith('-') ? text : `+${text}`);
const withUnit = (value: number | null, unit: string): string =>
  `${cell(value)}${/^[a-z]/i.test(unit) ? ' ' : ''}${unit}`;
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function changeOf({ change, old }: Finding): string {
  if (!change) return cell(change);
  return signed(digits(change)) + (old ? ` (${signed(((100 * change) / old).toFixed(1))}%)` : '');
}

export const COLUMNS = ['measure', 'unit', 'old', 'new', 'change', 'allowed', 'noise', 'verdict'];
export const isNumeric = (column: number): boolean => column >= 2 && column < COLUMNS.length - 1;

export function cellsOf(finding: Finding): string[] {
  const { title, unit, old, allowed, noise, verdict } = finding;
  return [title, unit, cell(old), cell(finding.new), changeOf(finding), cell(allowed), cell(noise), VERDICTS[verdict]];
}

export function runsOf({ motes, durationUs, seeds }: Pick<Comparison, 'motes' | 'durationUs' | 'seeds'>): string {
  const which = seeds.length === 1 ? `seed ${seeds[0]}` : `seeds ${seeds[0]} to ${seeds.at(-1)}`;
  return `${counted(motes, 'mote')} for ${durationUs / 1e6} s, on ${which}`;
}

export function sentenceOf(finding: Finding): string {
  const { title, unit, old, worstSeed, detail } = finding;
  const worst = worstSeed === null ? '' : `; worst on seed ${worstSeed}${detail === null ? '' : `: ${detail}`}`;
  return `${title} went from ${withUnit(old, unit)} to ${withUnit(finding.new, unit)}${worst}`;
}

export const regressionsOf = ({ measures }: Comparison): Finding[] =>
  measures.filter(({ verdict }) => verdict === 'regression');

/** A heading, and the two lines if they are known. */
export function serialOf({ serial }: Comparison): [string, ...string[]] {
  if (!serial) return ['Each mote prints the same lines with both builds.'];
  const { seed, line } = serial;
  if (!line) return [`Serial output first differs on seed ${seed}, in lines that were not kept.`];
  const show = (label: string, side: LineDifference['old']): string => {
    if (!side) return `${label}  (it prints no more)`;
    const text = side.text.length > LONGEST_LINE ? `${side.text.slice(0, LONGEST_LINE)}...` : side.text;
    return `${label}  ${(side.timeUs / 1e6).toFixed(6)} s  ${text}`;
  };
  const heading = `The first serial line that differs is line ${line.lineNumber} of mote ${line.moteId}, on seed ${seed}:`;
  return [heading, show('old', line.old), show('new', line.new)];
}
