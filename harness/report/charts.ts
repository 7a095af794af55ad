// A run's charts: a measure for each mote, and for each distance from the root.
import * as Plot from '@observablehq/plot';
import { renderPlot } from '../study/plots.js';
import { type Content, Markup, markup } from './html.js';
import { byHopCount, type Measure, type PlacedMote, rangeOf } from './placed-motes.js';

/** Okabe and Ito's, from the darkest. */
const COLOURS = ['#0072b2', '#e69f00', '#a9d6f0'];
/** More bars than this are too thin to read or to point at. */
const MAX_BARS = 120;
const MAX_TICKS = 16;
const FRAME = { width: 580, height: 250, marginLeft: 62, marginTop: 12, marginBottom: 42 };
const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;

const valueAxis = (label: string, max: number): Plot.ScaleOptions => ({
  ...AXIS,
  label,
  grid: true,
  nice: true,
  ticks: 5,
  domain: [0, max || 1],
});

function categoryAxis(label: string, domain: readonly number[]): Plot.ScaleOptions {
  const step = Math.ceil(domain.length / MAX_TICKS);
  const ticks = domain.filter((_, index) => index % step === 0);
  return { ...AXIS, type: 'band', label, domain, ticks, tickFormat: 'd', padding: domain.length < 6 ? 0.5 : 0.15 };
}

const shortly = (value: number): number => Number(value.toPrecision(4));

/** `parts` are stacked. A lone part's name is the chart's subtitle. */
export function moteChart(
  motes: readonly PlacedMote[],
  unit: string,
  parts: Readonly<Record<string, Measure>>,
): Content {
  const names = Object.keys(parts);
  const totalOf = (mote: PlacedMote): number => names.reduce((total, name) => total + (parts[name](mote) ?? 0), 0);
  const hasBars = motes.length <= MAX_BARS;
  const ordered = motes.toSorted((a, b) => (hasBars ? a.id - b.id : totalOf(b) - totalOf(a)));
  const rows = names.flatMap((part) =>
    ordered.map((mote, index) => ({ x: hasBars ? mote.id : index + 1, part, value: parts[part](mote) ?? 0, mote })),
  );
  const channels = { x: 'x', y: 'value', fill: 'part' };
  const title = ({ mote, part, value }: (typeof rows)[number]): string =>
    `Mote ${mote.id}: ${shortly(totalOf(mote))} ${unit}${names.length > 1 ? `, of which ${part} ${shortly(value)}` : ''}`;
  const ids = ordered.map(({ id }) => id);
  const svg = renderPlot({
    ...FRAME,
    x: hasBars ? categoryAxis('Mote', ids) : { ...AXIS, label: 'Motes, from the highest figure to the lowest' },
    y: valueAxis(unit, Math.max(...motes.map(totalOf))),
    color: { domain: names, range: COLOURS },
    marks: [hasBars ? Plot.barY(rows, { ...channels, title }) : Plot.areaY(rows, channels), Plot.ruleY([0])],
  });
  const keys = names.map((name, index) => markup`<span><i style="background:${COLOURS[index]}"></i>${name}</span>`);
  return [markup`<div class="legend">${names.length > 1 ? keys : names}</div>`, new Markup(svg)];
}

export function hopChart(motes: readonly PlacedMote[], unit: string, measure: Measure): Content {
  const rows = byHopCount(motes).flatMap((level, hops) => {
    const range = rangeOf(level, measure);
    return range ? { hops, ...range } : [];
  });
  const title = ({ min, mean, max }: (typeof rows)[number]): string =>
    `Mean ${shortly(mean)} ${unit}, from ${shortly(min)} to ${shortly(max)}`;
  const counts = rows.map(({ hops }) => hops);
  const svg = renderPlot({
    ...FRAME,
    x: categoryAxis('Hops from the root', counts),
    y: valueAxis(unit, Math.max(0, ...rows.map(({ max }) => max))),
    marks: [
      Plot.barY(rows, { x: 'hops', y: 'mean', fill: '#b9c2cc', title }),
      // Plot numbers its markers through the process, so with them a second report would have other bytes.
      Plot.ruleX(rows, { x: 'hops', y1: 'min', y2: 'max', strokeWidth: 2.5 }),
      Plot.ruleY([0]),
    ],
  });
  return [
    markup`<div class="legend">Bars are means over motes. Lines run from the lowest to the highest.</div>`,
    new Markup(svg),
  ];
}
