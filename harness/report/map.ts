// Where the motes stand, with an arrow from each to its parent.
import * as Plot from '@observablehq/plot';
import { renderPlot } from '../study/plots.js';
import { type Content, Markup, markup } from './html.js';
import { type PlacedMote, rangeOf } from './placed-motes.js';
import { counted, fixed } from './wording.js';

const MARGINS = { marginLeft: 62, marginRight: 10, marginTop: 10, marginBottom: 42 };
const MAX_WIDTH_PX = 620;
const MAX_HEIGHT_PX = 430;
const MIN_SIDE_PX = 130;
const PADDING_PX = 22;
/** A smaller mote has no room for its id. */
const LABELLED_RADIUS_PX = 8;
/** Ordered by lightness alone, and all light enough for black text. */
const SHADES = ['#fff7d6', '#e8742c'];
const ROOT_COLOUR = '#005a8e';
const ALERT_COLOUR = '#b3261e';

/** The same number of pixels to the metre on both axes. */
function frameFor(motes: readonly PlacedMote[]) {
  const [xs, ys] = [rangeOf(motes, ({ x }) => x)!, rangeOf(motes, ({ y }) => y)!];
  const fitting = Math.min(MAX_WIDTH_PX / (xs.max - xs.min), MAX_HEIGHT_PX / (ys.max - ys.min));
  const pxPerMetre = Number.isFinite(fitting) ? fitting : 1;
  const [x, y] = [xs, ys].map(({ min, max }) => {
    const px = Math.round(Math.max(MIN_SIDE_PX, (max - min) * pxPerMetre + 2 * PADDING_PX));
    return { px, domain: [-1, 1].map((side) => (min + max + (side * px) / pxPerMetre) / 2) };
  });
  return { x, y, pxPerMetre };
}

const isAdrift = ({ treeSource, hops }: PlacedMote): boolean => treeSource !== null && hops === null;

function describe(mote: PlacedMote): string {
  const place = mote.isRoot ? 'root' : mote.hops !== null && `parent ${mote.parent}, ${counted(mote.hops, 'hop')}`;
  const parts = [place, isAdrift(mote) && 'no route to a root', `radio on ${fixed(mote.radioOnPercent, 2)}%`];
  return `Mote ${mote.id}: ${parts.filter(Boolean).join(', ')}`;
}

/** Ids on top of each other cannot be read, so a mote that a later one covers shows none. */
function uncovered(motes: readonly PlacedMote[], clearanceMetres: number): PlacedMote[] {
  return motes.filter((mote, index) =>
    motes.slice(index + 1).every(({ x, y }) => Math.hypot(x - mote.x, y - mote.y) >= clearanceMetres),
  );
}

export function networkMap(motes: readonly PlacedMote[]): Content {
  const { x, y, pxPerMetre } = frameFor(motes);
  const r = Math.max(
    1.5,
    Math.min(11, 0.17 * Math.sqrt((MAX_HEIGHT_PX * Math.max(MAX_HEIGHT_PX, x.px)) / motes.length)),
  );
  const byId = new Map<number | null, PlacedMote>(motes.map((mote) => [mote.id, mote]));
  const links = motes.flatMap(({ x: x1, y: y1, parent }) => {
    const to = byId.get(parent);
    return to ? { x1, y1, x2: to.x, y2: to.y } : [];
  });
  const [roots, others] = [motes.filter(({ isRoot }) => isRoot), motes.filter(({ isRoot }) => !isRoot)];
  const labelled = r >= LABELLED_RADIUS_PX ? uncovered([...others, ...roots], (1.4 * r) / pxPerMetre) : [];
  const { min = 0, max = 0 } = rangeOf(others, ({ radioOnPercent }) => radioOnPercent) ?? {};
  // Differences too small to show in the legend get no shades.
  const domain = [min, Math.max(max, min + 0.1)];
  const place = { x: 'x', y: 'y' };
  const axis = { labelAnchor: 'center', labelArrow: 'none' } as const;
  const label = { ...place, text: ({ id }: PlacedMote) => String(id), fontSize: r, pointerEvents: 'none' };
  const svg = renderPlot({
    ...MARGINS,
    width: x.px + MARGINS.marginLeft + MARGINS.marginRight,
    height: y.px + MARGINS.marginTop + MARGINS.marginBottom,
    x: { ...axis, domain: x.domain, label: 'x (m)' },
    // Downwards, as Cooja draws it.
    y: { ...axis, domain: y.domain, label: 'y (m)', reverse: true, tickSpacing: 60 },
    color: { type: 'linear', domain, range: SHADES },
    marks: [
      Plot.frame({ stroke: '#d5dae0' }),
      Plot.arrow(links, {
        x1: 'x1',
        y1: 'y1',
        x2: 'x2',
        y2: 'y2',
        stroke: '#66707b',
        strokeWidth: Math.min(1.4, r / 5),
        inset: r,
      }),
      Plot.dot(others, { ...place, r, fill: 'radioOnPercent', stroke: '#333', strokeWidth: r / 12, title: describe }),
      Plot.dot(motes.filter(isAdrift), { ...place, r: r * 1.35, stroke: ALERT_COLOUR, strokeDasharray: '3 2' }),
      Plot.dot(roots, { ...place, r: Math.max(r * 1.15, 5), symbol: 'square', fill: ROOT_COLOUR, title: describe }),
      Plot.text(
        labelled.filter(({ isRoot }) => !isRoot),
        label,
      ),
      Plot.text(
        labelled.filter(({ isRoot }) => isRoot),
        { ...label, fill: 'white' },
      ),
    ],
  });
  const ramp = markup`<i style="width:90px;background:linear-gradient(to right,${SHADES.join()})"></i>`;
  const keys = [
    others.length > 0 && markup`<span>Radio on: ${fixed(domain[0], 2)}%${ramp}${fixed(domain[1], 2)}%</span>`,
    roots.length > 0 && markup`<span><i style="background:${ROOT_COLOUR}"></i>root</span>`,
    links.length > 0 && markup`<span>→ parent</span>`,
    labelled.length < motes.length && markup`<span>Point for ids</span>`,
    motes.some(isAdrift) &&
      markup`<span><i style="border:1.5px dashed ${ALERT_COLOUR};border-radius:50%"></i>no route to a root</span>`,
  ];
  return [markup`<div class="legend">${keys}</div>`, new Markup(svg)];
}
