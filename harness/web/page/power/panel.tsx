import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { PowerRow } from '../../replies.js';
import { download, useQuery } from '../api.js';
import { useSize } from '../canvas.js';
import { formatPercent, UNKNOWN } from '../format.js';
import { chosenId } from '../state.js';
import { PowerChart } from './chart.js';

type Figure = Exclude<keyof PowerRow, 'type'>;

const whole = (value?: number): string => String(value ?? UNKNOWN);
const tenths = (value?: number): string =>
  value?.toLocaleString('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 }) ?? UNKNOWN;

const COLUMNS: readonly { key: Figure; title: string; format: (value?: number) => string; hasMean?: boolean }[] = [
  { key: 'id', title: 'Mote', format: whole },
  { key: 'parent', title: 'Parent', format: whole },
  { key: 'hops', title: 'Hops', format: whole },
  { key: 'onPercent', title: 'Radio on', format: formatPercent, hasMean: true },
  { key: 'txPercent', title: 'TX', format: formatPercent, hasMean: true },
  { key: 'rxPercent', title: 'RX', format: formatPercent, hasMean: true },
  { key: 'interferedPercent', title: 'Interfered', format: formatPercent, hasMean: true },
  { key: 'energyMj', title: 'Energy, mJ', format: tenths, hasMean: true },
];
const ROW_HEIGHT = 20;
const SPARE_ROWS = 10;
const REFRESH_MS = 500;

function meanOf(rows: readonly PowerRow[], key: Figure): number | undefined {
  const values = rows.flatMap((row) => row[key] ?? []);
  return values.length > 0 ? values.reduce((total, value) => total + value) / values.length : undefined;
}

function PowerTable({ rows }: { rows: readonly PowerRow[] }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const [scrollTop, setScrollTop] = useState(0);
  const [order, setOrder] = useState<{ key: Figure; sign: number }>({ key: 'id', sign: 1 });
  const sorted = rows.toSorted((a, b) => order.sign * ((a[order.key] ?? -1) - (b[order.key] ?? -1)));
  const from = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const shown = sorted.slice(from, from + Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS);
  const gap = (count: number): VNode => <tr aria-hidden="true" style={{ height: `${count * ROW_HEIGHT}px` }} />;
  const sortBy = (key: Figure, first: number): void => setOrder({ key, sign: key === order.key ? -order.sign : first });
  return (
    <div class="scroller" ref={scroller} tabIndex={0} onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}>
      <table aria-label="PowerTracker" aria-rowcount={rows.length + 2}>
        <thead>
          <tr>
            {COLUMNS.map(({ key, title, hasMean }) => (
              <th key={key} aria-sort={key !== order.key ? undefined : order.sign > 0 ? 'ascending' : 'descending'}>
                <button class="quiet" onClick={() => sortBy(key, hasMean ? -1 : 1)}>
                  {title}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {gap(from)}
          {shown.map((row) => (
            <tr
              key={row.id}
              class={row.id === chosenId.value ? 'chosen' : ''}
              title={row.type}
              onClick={() => (chosenId.value = row.id)}
            >
              {COLUMNS.map(({ key, format }) => (
                <td key={key}>{format(row[key])}</td>
              ))}
            </tr>
          ))}
          {gap(Math.max(0, rows.length - from - shown.length))}
        </tbody>
        <tfoot>
          <tr>
            <th colSpan={COLUMNS.findIndex(({ hasMean }) => hasMean)}>Average of all motes</th>
            {COLUMNS.map(({ key, format, hasMean }) => hasMean && <td key={key}>{format(meanOf(rows, key))}</td>)}
          </tr>
        </tfoot>
      </table>
    </div>
  );
}

export function PowerPanel({ isShown }: { isShown: boolean }): VNode {
  const { reply } = useQuery('power', isShown ? { moteId: chosenId.value } : undefined, REFRESH_MS);
  return (
    <>
      <button class="by-tabs" onClick={() => void download('powertracker.txt')}>
        Download table
      </button>
      {reply?.series.endsUs.length ? (
        <PowerChart series={reply.series} chosenId={chosenId.value} />
      ) : (
        <p class="hint no-chart">A chart of duty cycles shows here once there is a second of radio states.</p>
      )}
      <PowerTable rows={reply?.rows ?? []} />
    </>
  );
}
