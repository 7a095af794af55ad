// The stretch of time that the timeline shows.
import { signal } from '@preact/signals';
import { clamp } from '../format.js';
import { isRunning, moment, runNumber, status } from '../state.js';

interface Window {
  readonly spanUs: number;
  /** Undefined to follow the present. */
  readonly endUs?: number;
}

const FIRST_SPAN_US = 10e6;
const SHORTEST_SPAN_US = 500;
/** The widest at which what was picked can be made out. */
const PICKED_SPAN_US = { frame: 30e3, line: 2e6 };

export const timeWindow = signal<Window>({ spanUs: FIRST_SPAN_US });

const nowUs = (): number => status.peek()?.nowUs ?? 0;
export const endOf = ({ endUs, spanUs }: Window): number => endUs ?? Math.max(nowUs(), spanUs);

/** No further than leaves half of the window on the run. */
export function showUntil(endUs: number, spanUs = timeWindow.peek().spanUs): void {
  timeWindow.value = { spanUs, endUs: clamp(endUs, spanUs / 2, Math.max(spanUs, nowUs() + spanUs / 2)) };
}

export const follow = (): void => void (timeWindow.value = { spanUs: timeWindow.peek().spanUs });
export const pan = (spans: number): void => showUntil(endOf(timeWindow.peek()) + spans * timeWindow.peek().spanUs);
export const showWholeRun = (): void => void (timeWindow.value = { spanUs: Math.max(nowUs(), SHORTEST_SPAN_US) });

/** About a place across the window, from 0 to 1; by default the picked moment or the middle. */
export function zoom(factor: number, place?: number): void {
  const before = timeWindow.peek();
  const spanUs = clamp(
    before.spanUs / factor,
    SHORTEST_SPAN_US,
    Math.max(FIRST_SPAN_US, before.spanUs, 1.25 * nowUs()),
  );
  const picked = 1 - (endOf(before) - (moment.peek()?.timeUs ?? NaN)) / before.spanUs;
  const fixed = place ?? (picked >= 0 && picked <= 1 ? picked : undefined);
  if (before.endUs === undefined && (isRunning.peek() || fixed === undefined)) timeWindow.value = { spanUs };
  else showUntil(endOf(before) - (1 - (fixed ?? 0.5)) * (before.spanUs - spanUs), spanUs);
}

runNumber.subscribe(follow);
moment.subscribe((picked) => {
  if (!picked || picked.pickedIn === 'timeline') return;
  const spanUs = Math.min(timeWindow.peek().spanUs, picked.frame ? PICKED_SPAN_US.frame : PICKED_SPAN_US.line);
  showUntil(picked.timeUs + spanUs / 2, spanUs);
});
