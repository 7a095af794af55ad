// lcov's tracefile, as geninfo(1) describes it.
import { printable } from '../../log.js';
import type { FileCoverage } from './tally.js';

const totals = (prefix: string, counts: readonly number[]): string[] => [
  `${prefix}F:${counts.length}`,
  `${prefix}H:${counts.filter((count) => count > 0).length}`,
];

function record(file: string, coverage: FileCoverage): string[] {
  const lines = [...coverage.lines].sort(([a], [b]) => a - b);
  const functions = [...coverage.functions]
    .map(([name, { line, calls }]) => ({ name: printable(name).replaceAll(',', ';'), line, calls }))
    .sort((a, b) => a.line - b.line);
  const ways = lines.flatMap(([line, { branches }]) =>
    branches.flatMap(({ taken, notTaken }, jump) =>
      [taken, notTaken].map((count, way) => ({ line, index: 2 * jump + way, count, isReached: taken + notTaken > 0 })),
    ),
  );
  const [calls, runs] = [functions.map((each) => each.calls), lines.map(([, each]) => each.runs)];
  const counts = ways.map(({ count }) => count);
  return [
    'TN:',
    `SF:${printable(file)}`,
    ...functions.map(({ name, line }) => `FN:${line},${name}`),
    ...functions.map(({ name }, index) => `FNDA:${calls[index]},${name}`),
    ...totals('FN', calls),
    ...ways.map(({ line, index, count, isReached }) => `BRDA:${line},0,${index},${isReached ? count : '-'}`),
    ...totals('BR', counts),
    ...lines.map(([line], index) => `DA:${line},${runs[index]}`),
    ...totals('L', runs),
    'end_of_record',
  ];
}

/** `files` are by path. */
export function formatLcov(files: readonly (readonly [string, FileCoverage])[]): string {
  return files.map(([file, coverage]) => `${record(file, coverage).join('\n')}\n`).join('');
}
