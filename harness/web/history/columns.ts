import { FULL_SHARE, LANES, type TimelineRow } from '../replies.js';
import { spread } from './bins.js';
import type { Track } from './track.js';

export interface Window {
  readonly startUs: number;
  readonly columnUs: number;
  readonly columns: number;
  readonly nowUs: number;
}

/** Takes up the rounding of a sum of floats, so that a full column is not told from its full neighbour. */
const SLACK = 1e-4;

/** A track as the timeline draws it, at a cost that follows the width of the screen more than the length of the run. */
export function columnsOf(track: Track, { startUs, columnUs, columns, nowUs }: Window): TimelineRow['lanes'] {
  const cells = new Float32Array(columns * LANES.length);
  const bins = track.binsAt(nowUs);
  const { widthUs } = bins;
  const endUs = Math.min(nowUs, startUs + columns * columnUs);
  const exactUs = Math.min(endUs, columnUs >= widthUs ? endUs : Math.max(startUs, track.exactFromUs));

  for (let bin = Math.floor(Math.max(0, startUs) / widthUs); bin * widthUs < exactUs; bin++) {
    const [binFromUs, binToUs] = [Math.max(bin * widthUs, track.startUs), Math.min((bin + 1) * widthUs, nowUs)];
    const [fromUs, toUs] = [Math.max(binFromUs, startUs), Math.min(binToUs, exactUs)];
    for (let lane = 0; lane < LANES.length && fromUs < toUs; lane++) {
      const share = bins.activeUs(bin, lane) / (binToUs - binFromUs);
      if (share > 0) spread(cells, columnUs, fromUs - startUs, toUs - startUs, 1 << lane, share);
    }
  }
  track.visit(exactUs, endUs, (fromUs, toUs, state) =>
    spread(cells, columnUs, fromUs - startUs, toUs - startUs, state),
  );

  return LANES.map((_, lane) => {
    const runs: number[] = [];
    for (let column = 0, last = 0; column < columns; column++) {
      const part = cells[column * LANES.length + lane] / columnUs;
      const share = part > 0 ? Math.min(FULL_SHARE, Math.max(1, Math.ceil(part * FULL_SHARE - SLACK))) : 0;
      if (share > 0 && share === last) runs[runs.length - 2]++;
      else if (share > 0) runs.push(column, 1, share);
      last = share;
    }
    return runs;
  });
}
