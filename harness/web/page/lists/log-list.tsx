// A list that may be far too long to send: only the rows in sight are asked for.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Replies } from '../../replies.js';
import type { Filter } from '../../requests.js';
import { call, useQuery } from '../api.js';
import { useSize } from '../canvas.js';
import { clamp, plural } from '../format.js';
import { handleKey } from '../input.js';
import { moment } from '../state.js';

type ListName = 'lines' | 'frames';
type RowOf<Name extends ListName> = Replies[Name]['rows'][number];

interface ListProps<Name extends ListName> {
  readonly name: Name;
  readonly filter: Filter;
  readonly isShown: boolean;
  readonly headings: readonly string[];
  readonly emptyText: string;
  readonly pickedSerial?: number;
  /** A new object moves the list to that position. */
  readonly target?: { readonly position: number };
  readonly cells: (row: RowOf<Name>) => ComponentChildren;
  readonly onPick: (row: RowOf<Name>, position: number) => void;
}

const ROW_HEIGHT = 20;
const SPARE_ROWS = 10;
const REFRESH_MS = 120;

export function LogList<Name extends ListName>(props: ListProps<Name>): VNode {
  const { name, filter, isShown, pickedSerial, target, onPick } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const inSight = Math.max(1, Math.floor(useSize(scroller).height / ROW_HEIGHT));
  /** The position at the top, with a fraction for part of a row. */
  const [top, setTop] = useState<number | 'end'>('end');
  const [cursor, setCursor] = useState<{ position: number; isToBePicked?: boolean }>();
  const ownScroll = useRef(0);

  const from = top === 'end' ? top : Math.max(0, Math.floor(top) - SPARE_ROWS);
  const request = { filter, from, count: Math.min(500, inSight + 2 * SPARE_ROWS) };
  const { reply, error, askAgain } = useQuery<ListName>(name, isShown ? request : undefined, REFRESH_MS);
  const { first = 0, end = 0, dropped = 0 } = reply ?? {};
  const rows: readonly RowOf<Name>[] = reply?.rows ?? [];
  const positionOf = (index: number): number => reply!.from + index;
  useEffect(() => void (reply?.isComplete === false && askAgain()), [reply]);

  useLayoutEffect(() => {
    const element = scroller.current!;
    const wanted = top === 'end' ? element.scrollHeight : (top - first) * ROW_HEIGHT;
    if (Math.abs(element.scrollTop - wanted) > 1) element.scrollTop = wanted;
    ownScroll.current = element.scrollTop;
  }, [top, first, top === 'end' && end, inSight, isShown, reply === undefined]);

  function onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = scroller.current!;
    if (clientHeight === 0 || Math.abs(scrollTop - ownScroll.current) < 1) return;
    ownScroll.current = scrollTop;
    setTop(scrollTop + clientHeight > scrollHeight - 2 ? 'end' : first + scrollTop / ROW_HEIGHT);
  }

  const topNow = (): number => first + scroller.current!.scrollTop / ROW_HEIGHT;
  function centre(position: number): void {
    setCursor({ position });
    setTop(Math.max(0, position - Math.floor(inSight / 2)));
    askAgain();
  }
  useEffect(() => target && centre(target.position), [target]);

  const picked = moment.value;
  const filterKey = JSON.stringify(filter);
  const lastFilterKey = useRef(filterKey);
  useEffect(() => {
    const hasNewFilter = lastFilterKey.current !== filterKey;
    lastFilterKey.current = filterKey;
    if (hasNewFilter) {
      setTop('end');
      return setCursor(undefined);
    }
    if (!picked || picked.pickedIn === name || !isShown) return;
    call('locate', { list: name, filter, timeUs: picked.timeUs }).then(centre, () => undefined);
  }, [picked, filterKey, isShown]);

  useEffect(() => {
    const row = cursor?.isToBePicked && reply ? rows[cursor.position - reply.from] : undefined;
    if (!cursor || !row) return;
    setCursor({ position: cursor.position });
    onPick(row, cursor.position);
  }, [cursor, reply]);

  function goTo(wanted: number): void {
    if (end === first) return;
    const position = clamp(wanted, first, end - 1);
    setTop(clamp(topNow(), position - inSight + 1, position));
    setCursor({ position, isToBePicked: true });
  }

  // Picking a row may open a pane that takes its place.
  useEffect(() => {
    if (cursor && top !== 'end') setTop(clamp(top, cursor.position - inSight + 1, cursor.position));
  }, [inSight]);

  function onKeyDown(event: KeyboardEvent): void {
    const by = (count: number) => () => goTo(cursor ? cursor.position + count : end - 1);
    const [Home, End] = [() => goTo(first), () => setTop('end')];
    handleKey(event, {
      ArrowUp: by(-1),
      ArrowDown: by(1),
      PageUp: by(-inSight),
      PageDown: by(inSight),
      Enter: by(0),
      Home,
      End,
    });
  }

  const isFiltered = Boolean(filter.motes || filter.text || filter.kind);
  const noun = name.slice(0, -1);
  return (
    <div class={`log ${name}`}>
      <div class="row headings" aria-hidden="true">
        {props.headings.map((heading) => (
          <span key={heading}>{heading}</span>
        ))}
      </div>
      <div
        class="scroller"
        ref={scroller}
        tabIndex={0}
        role="listbox"
        aria-label={name}
        aria-activedescendant={cursor && `${name}-${cursor.position}`}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div
          style={{
            height: `${(end - first) * ROW_HEIGHT}px`,
            paddingTop: `${((reply?.from ?? 0) - first) * ROW_HEIGHT}px`,
          }}
        >
          {rows.map((row, index) => (
            <div
              key={row.serial}
              id={`${name}-${positionOf(index)}`}
              class={positionOf(index) === cursor?.position ? 'row cursor' : 'row'}
              role="option"
              aria-selected={row.serial === pickedSerial}
              onPointerDown={() => goTo(positionOf(index))}
            >
              {props.cells(row)}
            </div>
          ))}
        </div>
        {reply && end === first && <p class="hint">{isFiltered ? `No ${noun} passes the filter.` : props.emptyText}</p>}
      </div>
      <div class="bar count">
        <span class={error ? 'spacer error' : 'spacer muted'} role={error ? 'alert' : undefined}>
          {error ?? plural(end - first, noun)}
          {!error && reply?.isComplete === false && ' so far…'}
          {!error && dropped > 0 && `; the run's first ${plural(dropped, noun)} are no longer kept`}
        </span>
        {top !== 'end' && (
          <button class="quiet" onClick={() => setTop('end')}>
            Follow the latest ↓
          </button>
        )}
      </div>
    </div>
  );
}
