import { withRoom } from './room.js';

/** By the motes' numbers. */
export interface Reach {
  mayReach(sender: number, receiver: number): boolean;
}

/**
 * The motes' times, by their numbers, earliest first and then by number. It touches no mote's own objects, which in a
 * large network are seldom in the host's cache.
 */
export class RunnerQueue {
  /** A binary heap, with Infinity beyond its end. */
  private times: Float64Array = new Float64Array(4).fill(Infinity);
  private numbers: Int32Array = new Int32Array(4);
  /** By number. */
  private places: Int32Array = new Int32Array(4);
  private count = 0;

  /** This needs a finite `firstTime`. */
  get first(): number {
    return this.numbers[0];
  }

  get firstTime(): number {
    return this.times[0];
  }

  /** The earliest time of all but the first. */
  get secondTime(): number {
    const { times } = this;
    return times[1] < times[2] ? times[1] : times[2];
  }

  /** The earliest time of any other that may reach the first, or `bound` if that is less. */
  timeReachingFirst(reach: Reach, bound: number, place = 0): number {
    const { times, numbers } = this;
    let earliest = bound;
    for (let child = 2 * place + 1; child <= 2 * place + 2 && child < this.count; child++) {
      if (times[child] >= earliest) continue;
      const isNear = reach.mayReach(numbers[child], numbers[0]);
      earliest = isNear ? times[child] : this.timeReachingFirst(reach, earliest, child);
    }
    return earliest;
  }

  /** Gives it the next number, from 0. */
  add(time: number): void {
    const number = this.count++;
    this.times = withRoom(this.times, this.count + 1, Infinity);
    this.numbers = lengthened(this.numbers, this.times.length);
    this.places = lengthened(this.places, this.times.length);
    this.places[number] = number;
    this.move(number, time);
  }

  move(number: number, time: number): void {
    const { times, numbers, places, count } = this;
    let place = places[number];
    for (let parent = (place - 1) >> 1; place > 0; parent = (place - 1) >> 1) {
      if (times[parent] < time || (times[parent] === time && numbers[parent] < number)) break;
      times[place] = times[parent];
      places[(numbers[place] = numbers[parent])] = place;
      place = parent;
    }
    for (let child = 2 * place + 1; child < count; child = 2 * place + 1) {
      if (times[child + 1] !== times[child]) child += Number(times[child + 1] < times[child]);
      else if (child + 1 < count && numbers[child + 1] < numbers[child]) child++;
      if (time < times[child] || (time === times[child] && number < numbers[child])) break;
      times[place] = times[child];
      places[(numbers[place] = numbers[child])] = place;
      place = child;
    }
    times[place] = time;
    places[(numbers[place] = number)] = place;
  }
}

function lengthened(array: Int32Array, length: number): Int32Array {
  if (length === array.length) return array;
  const longer = new Int32Array(length);
  longer.set(array);
  return longer;
}
