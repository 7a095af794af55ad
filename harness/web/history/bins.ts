import { LANES } from '../replies.js';

const FIRST_WIDTH_US = 250_000;

/** Adds a stretch's time to each of its state's lanes, in the cells that it crosses. Times count from the first cell. */
export function spread(
  cells: Float32Array,
  widthUs: number,
  fromUs: number,
  toUs: number,
  state: number,
  weight = 1,
): void {
  for (let cell = Math.floor(fromUs / widthUs); cell * widthUs < toUs; cell++) {
    const us = weight * (Math.min(toUs, (cell + 1) * widthUs) - Math.max(fromUs, cell * widthUs));
    for (let at = cell * LANES.length, lanes = state; lanes !== 0; at++, lanes >>= 1) if (lanes & 1) cells[at] += us;
  }
}

/** The time that each lane was active, in a fixed number of intervals that double as the run grows. */
export class Bins {
  widthUs = FIRST_WIDTH_US;
  /** Exact, by lane. */
  readonly totalsUs = new Float64Array(LANES.length);
  private readonly cells: Float32Array;

  constructor(private readonly count: number) {
    this.cells = new Float32Array(count * LANES.length);
  }

  activeUs(bin: number, lane: number): number {
    return this.cells[bin * LANES.length + lane];
  }

  add(fromUs: number, toUs: number, state: number): void {
    while (toUs > this.count * this.widthUs) this.widen();
    if (state === 0) return;
    spread(this.cells, this.widthUs, fromUs, toUs, state);
    for (let lane = 0; state >> lane !== 0; lane++) if ((state >> lane) & 1) this.totalsUs[lane] += toUs - fromUs;
  }

  private widen(): void {
    const { cells } = this;
    const half = cells.length / 2;
    for (let at = 0; at < half; at++) {
      const from = 2 * at - (at % LANES.length);
      cells[at] = cells[from] + cells[from + LANES.length];
    }
    cells.fill(0, half);
    this.widthUs *= 2;
  }
}
