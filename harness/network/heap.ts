export interface HeapItem {
  time: number;
  /** Decides between equal times. */
  readonly order: number;
  /** The heap's own. */
  heapIndex: number;
}

/** A priority queue, earliest first, whose items may change their time. */
export class Heap<T extends HeapItem> {
  private readonly items: T[] = [];
  /** The items' times again, side by side, and Infinity beyond them. */
  private times = new Float64Array(4).fill(Infinity);

  /** This and `takeFirst` need an item, which a finite `firstTime` shows. */
  get first(): T {
    return this.items[0];
  }

  get firstTime(): number {
    return this.times[0];
  }

  /** The earliest time of any item but `item`. */
  firstTimeWithout(item: T): number {
    const { times } = this;
    return item.heapIndex === 0 ? Math.min(times[1], times[2]) : times[0];
  }

  all(): T[] {
    return [...this.items];
  }

  add(item: T): void {
    const count = this.items.push(item);
    if (count === this.times.length) {
      const times = new Float64Array(2 * count).fill(Infinity);
      times.set(this.times);
      this.times = times;
    }
    this.raise(item, item.time, count - 1);
  }

  takeFirst(): T {
    const { first } = this;
    const last = this.items.pop();
    this.times[this.items.length] = Infinity;
    if (last && this.items.length > 0) this.lower(last, last.time, 0);
    return first;
  }

  move(item: T, time: number): void {
    const before = item.time;
    item.time = time;
    if (time < before) this.raise(item, time, item.heapIndex);
    else if (time > before) this.lower(item, time, item.heapIndex);
  }

  private raise(item: T, time: number, from: number): void {
    const { items, times } = this;
    let index = from;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (times[parent] < time || (times[parent] === time && items[parent].order < item.order)) break;
      this.place(items[parent], times[parent], index);
      index = parent;
    }
    this.place(item, time, index);
  }

  private lower(item: T, time: number, from: number): void {
    const { items, times } = this;
    let index = from;
    for (let child = 2 * index + 1; child < items.length; child = 2 * index + 1) {
      if (times[child + 1] !== times[child]) child += Number(times[child + 1] < times[child]);
      else if (child + 1 < items.length && items[child + 1].order < items[child].order) child++;
      if (time < times[child] || (time === times[child] && item.order < items[child].order)) break;
      this.place(items[child], times[child], index);
      index = child;
    }
    this.place(item, time, index);
  }

  private place(item: T, time: number, index: number): void {
    this.items[index] = item;
    this.times[index] = time;
    item.heapIndex = index;
  }
}
