import { InputError, type Place, quote } from '../errors.js';
import { LIMITS } from '../scenario/limits.js';
import type { EventKind, RecordEvent } from './events.js';

/** What is absent lets everything through. */
export interface EventFilter {
  readonly moteIds?: ReadonlySet<number>;
  readonly kinds?: readonly EventKind[];
  readonly fromUs?: number;
  /** Events at this time are left out, so that windows can adjoin. */
  readonly toUs?: number;
}

/** From text such as 1,4-7. */
export function parseMoteIds(text: string, place: Place): number[] {
  return text.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d{1,5})(?:\s*-\s*(\d{1,5}))?\s*$/.exec(part) ?? [];
    if (Number(first) <= Number(last) && Number(last) <= LIMITS.moteId) {
      return Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index);
    }
    throw new InputError(`expected mote ids, such as 3 or 1,4-7, not ${quote(text)}`, place);
  });
}

export const isFiltering = ({ moteIds, kinds, fromUs, toUs }: EventFilter): boolean =>
  (moteIds ?? kinds ?? fromUs ?? toUs) !== undefined;

/** Stops reading at the window's end. */
export function* filtered(events: Iterable<RecordEvent>, filter: EventFilter): Generator<RecordEvent> {
  const { moteIds, kinds, fromUs = 0, toUs = Infinity } = filter;
  for (const event of events) {
    if (event.timeUs >= toUs) return;
    if (event.timeUs >= fromUs && (moteIds?.has(event.moteId) ?? true) && (kinds?.includes(event.kind) ?? true)) {
      yield event;
    }
  }
}
