import type { RecordEvent } from './events.js';

/** A frame is written when it has ended, and so have those that started before it. The longest takes 4.3 ms. */
const MAX_LATENESS_US = 10_000;
/** Sorting saves no one from a file in which time stands still. */
const MAX_WAITING = 1 << 20;

/** Puts each frame back among the events at its start. All others keep their order. */
export function* inOrderOfTime(events: Iterable<RecordEvent>): Generator<RecordEvent> {
  let waiting: RecordEvent[] = [];
  let first = 0;
  let failure: Error | undefined;
  try {
    for (const event of events) {
      let at = waiting.length;
      if (event.kind === 'frame') while (at > first && waiting[at - 1].timeUs > event.timeUs) at--;
      if (at === waiting.length) waiting.push(event);
      else waiting.splice(at, 0, event);
      const settledUs = event.timeUs - MAX_LATENESS_US;
      while (waiting[first].timeUs < settledUs || waiting.length - first > MAX_WAITING) yield waiting[first++];
      if (first > 1024 && first > waiting.length / 2) [waiting, first] = [waiting.slice(first), 0];
    }
  } catch (error) {
    // What came before the damage is still good.
    failure = error as Error;
  }
  yield* waiting.slice(first);
  if (failure) throw failure;
}
