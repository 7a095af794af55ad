// The four formats. Text from a mote or a file's name stays text in each.
import { printable } from '../log.js';
import type { Comparison, Finding } from './comparison.js';
import { cellsOf, COLUMNS, counted, isNumeric, regressionsOf, runsOf, sentenceOf, serialOf } from './wording.js';

const asLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

function table(comparison: Comparison): string {
  const { old, measures, notes, replay } = comparison;
  const rows = [COLUMNS, ...measures.map(cellsOf)];
  const widths = COLUMNS.map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  const pad = (cell: string, column: number): string => cell[isNumeric(column) ? 'padStart' : 'padEnd'](widths[column]);
  const [serialHeading, ...serialLines] = serialOf(comparison);
  const regressions = regressionsOf(comparison).map((finding) => `Regression: ${sentenceOf(finding)}`);
  const lines = [
    `${old.file} (old) against ${comparison.new.file} (new): ${runsOf(comparison)}`,
    '',
    ...rows.map((cells) => cells.map(pad).join('  ').trimEnd()),
    '',
    serialHeading,
    ...serialLines.map((line) => `  ${line}`),
    ...notes,
    '',
    ...(regressions.length > 0 ? regressions : ['No regression.']),
    ...(replay ? ['To replay it:', `  ${replay}`] : []),
  ];
  return asLines(lines.map(printable));
}

/** Inside code, nothing is a link, a mention or markup. */
function code(text: string, shortestFence = 1): [string, string] {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  return ['`'.repeat(Math.max(shortestFence, longest + 1)), text];
}

function span(text: string): string {
  const [fence, content] = code(printable(text));
  return fence.length > 1 ? `${fence} ${content} ${fence}` : `${fence}${content}${fence}`;
}

function block(lines: readonly string[]): string[] {
  const [fence, content] = code(lines.map(printable).join('\n'), 3);
  return lines.length > 0 ? [fence, content, fence, ''] : [];
}

function markdown(comparison: Comparison): string {
  const { old, measures, notes, replay } = comparison;
  const regressions = regressionsOf(comparison);
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const emphasised = (finding: Finding): string[] =>
    cellsOf(finding).map((cell) => (finding.verdict === 'regression' && cell ? `**${cell}**` : cell));
  const [serialHeading, ...serialLines] = serialOf(comparison);
  const titles = regressions.map(({ title }) => title).join(', ');
  return asLines([
    `### ${regressions.length > 0 ? `${counted(regressions.length, 'regression')}: ${titles}` : 'No regression'}`,
    '',
    `${span(old.file)} (old) against ${span(comparison.new.file)} (new): ${runsOf(comparison)}.`,
    '',
    row(COLUMNS),
    row(COLUMNS.map((_, column) => (isNumeric(column) ? '--:' : '---'))),
    ...measures.map((finding) => row(emphasised(finding))),
    '',
    ...block([...regressions.map((finding) => `Regression: ${sentenceOf(finding)}`), ...notes]),
    serialHeading,
    '',
    ...block(serialLines),
    ...(replay ? ['To replay the regression:', '', ...block([replay])] : []),
  ]).replace(/\n+$/, '\n');
}

/** XML 1.0 has no way to write most control characters, nor U+FFFE and U+FFFF. */
function xml(text: string): string {
  const allowed = text
    .split('\n')
    .map(printable)
    .join('\n')
    .replace(/[\ufffe\uffff]/g, '\ufffd');
  return allowed.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A test case for each measure. */
function junit(comparison: Comparison): string {
  const { measures, regressions, replay } = comparison;
  const isSkipped = ({ verdict }: Finding): boolean => verdict === 'unknown' || verdict === 'unchecked';
  const contentOf = (finding: Finding): string => {
    const sentence = xml(sentenceOf(finding));
    if (isSkipped(finding)) return `<skipped message="${cellsOf(finding).at(-1)}"/>`;
    if (finding.verdict !== 'regression') return `<system-out>${sentence}</system-out>`;
    return `<failure type="regression" message="${sentence}">${sentence}${replay ? xml(`\n${replay}`) : ''}</failure>`;
  };
  const counts = `tests="${measures.length}" failures="${regressions.length}" errors="0"`;
  return asLines([
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="motewright compare" ${counts} skipped="${measures.filter(isSkipped).length}">`,
    ...measures.flatMap((finding) => [
      `    <testcase classname="${xml(comparison.new.name)}" name="${finding.title}">`,
      `      ${contentOf(finding)}`,
      '    </testcase>',
    ]),
    `    <system-out>${xml(table(comparison))}</system-out>`,
    '  </testsuite>',
    '</testsuites>',
  ]);
}

export const REPORTS = {
  table: { file: 'compare.txt', format: table },
  markdown: { file: 'compare.md', format: markdown },
  json: { file: 'compare.json', format: (comparison: Comparison) => `${JSON.stringify(comparison, null, 2)}\n` },
  junit: { file: 'compare.xml', format: junit },
};
export type ReportName = keyof typeof REPORTS;
