// SVG plots of estimates, with their intervals.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { printable } from '../log.js';
import type { Arm, Study } from './read.js';
import type { Estimate } from './statistics.js';

export interface Point extends Estimate {
  readonly arm: Arm;
}

interface Row extends Point {
  readonly name: string;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. The symbols do that in grey. */
const COLOURS = ['#000000', '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const FONT_PX = 13;
const CHARACTER_PX = 8.5;
const ROW_PX = 22;
const DODGE_PX = 5;
const FRAME_PX = 400;

const textWidth = (texts: readonly string[]): number =>
  CHARACTER_PX * texts.reduce((longest, text) => Math.max(longest, text.length), 0);

function nameOf({ labels }: Arm, axes: readonly string[]): string {
  const parts = axes.map((axis) => (/^[-\d]/.test(String(labels[axis])) ? `${axis} ${labels[axis]}` : labels[axis]));
  return printable(parts.join(', '));
}

export function renderPlot(options: Plot.PlotOptions): string {
  const { document } = parseHTML('<html></html>') as unknown as { document: object };
  const svg = Plot.plot({ ...options, document }) as unknown as {
    setAttribute(name: string, value: string | number): void;
    outerHTML: string;
  };
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-family', 'Helvetica, Arial, sans-serif');
  svg.setAttribute('font-size', FONT_PX);
  svg.setAttribute('color', 'black');
  // Black on a transparent ground cannot be read in a dark viewer.
  svg.setAttribute('style', 'background: white');
  // HTML has this entity, and XML does not.
  return `${svg.outerHTML.replaceAll('&nbsp;', '&#160;')}\n`;
}

const NUMBERS = { nice: true, ticks: 6, labelAnchor: 'center', labelArrow: 'none' } as const;

/** Left to itself, Plot stretches an interval of no width across a scale that has one value. */
function domainIfFlat(points: readonly Point[], marksZero: boolean): { domain?: number[] } {
  const values = points.flatMap(({ low, mean, high }) => [low, mean, high]).filter((value) => value !== null);
  const centre = marksZero ? 0 : (values[0] ?? 0);
  const isFlat = values.every((value) => Math.abs(value - centre) <= 1e-9 * Math.abs(centre));
  return isFlat ? { domain: [centre - 1, centre + 1] } : {};
}

/** A row for each arm. */
function rowPlot(rows: readonly Row[], title: string, marksZero: boolean): string {
  const names = rows.map(({ name }) => name);
  const marginLeft = 20 + textWidth(names);
  const width = Math.max(FRAME_PX, textWidth([title]));
  return renderPlot({
    width: marginLeft + width + 30,
    height: 60 + ROW_PX * rows.length,
    marginLeft,
    marginRight: 30,
    marginTop: 10,
    marginBottom: 50,
    x: { ...NUMBERS, ...domainIfFlat(rows, marksZero), ticks: 4, label: title, grid: true, inset: 8 },
    y: { type: 'point', label: null, domain: names, padding: 0.5 },
    marks: [
      Plot.frame(),
      marksZero ? Plot.ruleX([0], { strokeDasharray: '4 3' }) : null,
      Plot.ruleY(rows, { y: 'name', x1: 'low', x2: 'high', stroke: COLOURS[1], strokeWidth: 1.5, marker: 'tick' }),
      Plot.dot(rows, { y: 'name', x: 'mean', fill: COLOURS[1], r: 4 }),
    ],
  });
}

/** A line for each of `series`, along a numeric axis. */
function linePlot(points: readonly Row[], title: string, marksZero: boolean, axis: string, series: string[]): string {
  const rows = points.map((point) => ({ ...point, x: Number(point.arm.labels[axis]) })).sort((a, b) => a.x - b.x);
  const shown = series.filter((name) => rows.some((row) => row.name === name));
  const ticks = [...new Set(rows.map(({ x }) => x))];
  const marginRight = 45 + textWidth(shown);
  const lines = shown.flatMap((name, index) => {
    const own = rows.filter((row) => row.name === name);
    // Side by side, so that no interval hides another.
    const place = { x: 'x', dx: DODGE_PX * (index - (shown.length - 1) / 2) };
    return [
      Plot.ruleX(own, { ...place, y1: 'low', y2: 'high', stroke: 'name', marker: 'tick' }),
      Plot.line(own, { ...place, y: 'mean', stroke: 'name' }),
      Plot.dot(own, { ...place, y: 'mean', fill: 'name', symbol: 'name', r: 4 }),
    ];
  });
  const legend = shown.flatMap((name, index) => {
    const place = { frameAnchor: 'top-right', dy: 10 + ROW_PX * index } as const;
    return [
      Plot.dot([{ name }], { ...place, dx: 18, fill: 'name', symbol: 'name', r: 4 }),
      Plot.text([{ name }], { ...place, dx: 30, text: 'name', textAnchor: 'start', lineAnchor: 'middle' }),
    ];
  });
  return renderPlot({
    width: 75 + FRAME_PX + marginRight,
    height: 65 + Math.max(280, textWidth([title]) - 100),
    marginLeft: 75,
    marginRight,
    marginTop: 15,
    marginBottom: 50,
    x: { ...NUMBERS, nice: false, label: printable(axis), ticks, tickFormat: String, inset: 20 },
    y: { ...NUMBERS, ...domainIfFlat(points, marksZero), label: title, grid: true, inset: 8 },
    color: { domain: series, range: COLOURS },
    symbol: { domain: series },
    marks: [Plot.frame(), marksZero ? Plot.ruleY([0], { strokeDasharray: '4 3' }) : null, ...lines, ...legend],
  });
}

/** Lines if an axis is numeric and the rest make few enough series; otherwise rows. */
export function plotEstimates({ arms }: Study, points: readonly Point[], title: string, marksZero: boolean): string {
  const axes = Object.keys(arms[0].labels);
  const varied = axes.filter((name) => arms.some(({ labels }) => labels[name] !== arms[0].labels[name]));
  const rowsBy = (named: readonly string[]): Row[] =>
    points.map((point) => ({ ...point, name: nameOf(point.arm, named) }));
  const axis = varied.find((name) => arms.every(({ labels }) => typeof labels[name] === 'number'));
  const others = varied.filter((name) => name !== axis);
  const series = [...new Set(arms.map((arm) => nameOf(arm, others)))];
  return axis !== undefined && series.length <= COLOURS.length
    ? linePlot(rowsBy(others), title, marksZero, axis, series)
    : rowPlot(rowsBy(varied.length > 0 ? varied : axes), title, marksZero);
}
