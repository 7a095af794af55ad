import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { parseMoteRanges } from '../../mote-ranges.js';
import type { Lane } from '../../replies.js';
import { useQuery } from '../api.js';
import { type Point, usePainting, useSize } from '../canvas.js';
import { Check, MotesField } from '../fields.js';
import { clamp, formatClock, formatSpan } from '../format.js';
import { followDrag, handleKey, pointOf, zoomOf } from '../input.js';
import { chosenId, moment, moteIds, tab } from '../state.js';
import { palette } from '../theme.js';
import { AXIS_HEIGHT, drawTimeline, GUTTER, LANE_SHAPES, ROW_HEIGHT } from './draw.js';
import { endOf, follow, pan, showUntil, showWholeRun, timeWindow, zoom } from './window.js';

const KEY: readonly (readonly [string, readonly Lane[]])[] = [
  ['radio on', ['on']],
  ['TX', ['on', 'tx']],
  ['RX', ['on', 'rx']],
  ['interfered', ['on', 'interfered']],
  ['LEDs', ['red', 'green', 'blue']],
];

const LEGEND = (
  <span class="legend">
    {KEY.map(([name, lanes]) => (
      <span key={name}>
        <svg
          width="16"
          height="12"
          aria-hidden="true"
          viewBox={lanes.includes('on') ? '0 1 16 12' : '0 14 16 6'}
          preserveAspectRatio="none"
        >
          {lanes.map((lane) => (
            <rect
              key={lane}
              width="16"
              y={LANE_SHAPES[lane][0]}
              height={LANE_SHAPES[lane][1]}
              style={{ fill: `var(--${lane})` }}
            />
          ))}
        </svg>
        {name}
      </span>
    ))}
  </span>
);

export function TimelinePanel(): VNode {
  const [scroller, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(scroller);
  const [scrollTop, setScrollTop] = useState(0);
  const [wanted, setWanted] = useState('');
  const ids = useMemo(() => moteIds.value.filter(parseMoteRanges(wanted) ?? (() => true)), [moteIds.value, wanted]);

  const { spanUs, endUs } = timeWindow.value;
  const columns = Math.max(1, size.width - GUTTER);
  const first = Math.floor(scrollTop / ROW_HEIGHT);
  const shown = ids.slice(Math.max(0, first - 2), first + Math.min(190, Math.ceil(size.height / ROW_HEIGHT) + 2));
  const { reply: view } = useQuery('timeline', { moteIds: shown, endUs, spanUs, columns });
  const startUs = (endUs ?? Math.max(view?.nowUs ?? 0, spanUs)) - spanUs;
  const scene = {
    size,
    startUs,
    spanUs,
    moteIds: ids,
    scrollTop,
    colours: palette.value,
    chosenId: chosenId.value,
    moment: moment.value,
  };
  usePainting(canvas, size, (pen) => view && size.width > GUTTER && drawTimeline(pen, { ...scene, view }));

  useEffect(() => {
    const top = ids.indexOf(chosenId.value ?? -1) * ROW_HEIGHT;
    const room = size.height - AXIS_HEIGHT - ROW_HEIGHT;
    if (top >= 0 && (top < scrollTop || top > scrollTop + room)) scroller.current!.scrollTop = top - room / 2;
  }, [chosenId.value, moment.value]);

  function pick(timeUs: number, moteId: number | undefined): void {
    const slackUs = (2 * spanUs) / columns;
    const frame = view?.frames.find(
      (mark) =>
        mark.moteId === moteId && timeUs >= mark.timeUs - slackUs && timeUs <= mark.timeUs + mark.durationUs + slackUs,
    );
    showUntil(startUs + spanUs);
    if (frame) tab.value = 'Frames';
    moment.value = { timeUs: frame?.timeUs ?? Math.max(0, Math.round(timeUs)), moteId, frame, pickedIn: 'timeline' };
  }

  function onClick({ x, y }: Point): void {
    const moteId = y > AXIS_HEIGHT ? ids.at(Math.floor((y - AXIS_HEIGHT + scrollTop) / ROW_HEIGHT)) : undefined;
    if (moteId !== undefined) chosenId.value = moteId;
    if (x > GUTTER) pick(startUs + ((x - GUTTER) / columns) * spanUs, moteId);
  }

  function onPointerDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const point = pointOf(down);
    const onDrag = ({ x, y }: Point): void => {
      showUntil(startUs + spanUs - (x / columns) * spanUs);
      scroller.current!.scrollTop = scrollTop - y;
    };
    followDrag(down, onDrag, (way) => way ?? onClick(point));
  }

  function onWheel(event: WheelEvent): void {
    if (event.offsetX < GUTTER) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / columns);
    else zoom(zoomOf(event), (event.offsetX - GUTTER) / columns);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const turn = (by: number) => () =>
      (chosenId.value = ids.at(clamp(ids.indexOf(chosenId.value ?? -1) + by, 0, ids.length - 1)));
    handleKey(event, {
      ArrowLeft: () => pan(-0.2),
      ArrowRight: () => pan(0.2),
      ArrowUp: turn(-1),
      ArrowDown: turn(1),
      '+': () => zoom(2),
      '=': () => zoom(2),
      '-': () => zoom(0.5),
      f: showWholeRun,
      Home: () => showUntil(spanUs),
      End: follow,
      Enter: () => pick(startUs + spanUs / 2, chosenId.value),
      Escape: () => (moment.value = undefined),
    });
  }

  const exactFromUs = Math.max(0, ...(view?.rows.map((row) => row.exactFromUs) ?? []));
  return (
    <section class="panel timeline" aria-label="Timeline">
      <div class="bar top">
        <h2>Timeline</h2>
        <MotesField value={wanted} onChange={setWanted} />
        <button class="square" aria-label="Zoom out" onClick={() => zoom(0.5)}>
          −
        </button>
        <span class="span">{formatSpan(spanUs)}</span>
        <button class="square" aria-label="Zoom in" onClick={() => zoom(2)}>
          +
        </button>
        <button onClick={showWholeRun}>Whole run</button>
        <Check
          label="Follow"
          value={endUs === undefined}
          onChange={(on) => (on ? follow() : showUntil(endOf(timeWindow.value)))}
        />
        <span class="spacer muted">
          {exactFromUs > Math.max(0, startUs) && `Only averages are kept before ${formatClock(exactFromUs, 0)}`}
        </span>
        {LEGEND}
      </div>
      <div
        class="scroller"
        ref={scroller}
        tabIndex={-1}
        onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      >
        <div style={{ height: `${Math.max(size.height, AXIS_HEIGHT + ids.length * ROW_HEIGHT)}px` }}>
          <canvas
            ref={canvas}
            style={{ width: `${size.width}px`, height: `${size.height}px` }}
            tabIndex={0}
            role="application"
            aria-label={`Radios and LEDs from ${formatClock(startUs, 6)} to ${formatClock(startUs + spanUs, 6)}`}
            onPointerDown={onPointerDown}
            onWheel={onWheel}
            onKeyDown={onKeyDown}
          />
        </div>
      </div>
    </section>
  );
}
