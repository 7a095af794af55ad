import type { NetworkEvent } from './events.js';

export interface Concerned {
  isConcernedBy(event: NetworkEvent): boolean;
}

const precedes = (a: NetworkEvent, b: NetworkEvent): boolean =>
  a.time < b.time || (a.time === b.time && a.order < b.order);

/** Events in the order in which they happen. */
export class EventQueue {
  /** Infinity while it is empty. */
  firstTime = Infinity;
  private readonly heap: NetworkEvent[] = [];

  /** The time of the first that concerns `listener`, or `bound` if that is less. */
  timeConcerning(listener: Concerned, bound: number, place = 0): number {
    if (place >= this.heap.length) return bound;
    const event = this.heap[place];
    if (event.time >= bound) return bound;
    if (listener.isConcernedBy(event)) return event.time;
    return this.timeConcerning(listener, this.timeConcerning(listener, bound, 2 * place + 1), 2 * place + 2);
  }

  add(event: NetworkEvent): void {
    const { heap } = this;
    let place = heap.length;
    for (; place > 0 && precedes(event, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
    }
    heap[place] = event;
    this.firstTime = heap[0].time;
  }

  /** This needs a finite `firstTime`. */
  takeFirst(): NetworkEvent {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop() ?? first;
    this.firstTime = Infinity;
    if (heap.length === 0) return first;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (precedes(last, heap[child])) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    this.firstTime = heap[0].time;
    return first;
  }
}
