import { LANES, type PowerSeries } from '../replies.js';
import type { Track } from './track.js';

const MAX_POINTS = 120;
const MIN_INTERVAL_US = 1e6;
const ON = LANES.indexOf('on');

/** Only whole intervals are given: the one under way would jump about. */
export function powerSeries(tracks: readonly Track[], chosen: Track | undefined, nowUs: number): PowerSeries {
  let intervalUs = Math.max(MIN_INTERVAL_US, (chosen ?? tracks.at(0))?.binsAt(nowUs).widthUs ?? 0);
  while (nowUs > MAX_POINTS * intervalUs) intervalUs *= 2;
  const endsUs = Array.from({ length: Math.floor(nowUs / intervalUs) }, (_, index) => (index + 1) * intervalUs);

  const percentsOf = (track: Track): (number | null)[] => {
    const bins = track.binsAt(nowUs);
    return endsUs.map((endUs) => {
      if (endUs - intervalUs < track.startUs) return null;
      let onUs = 0;
      for (let bin = (endUs - intervalUs) / bins.widthUs; bin < endUs / bins.widthUs; bin++) {
        onUs += bins.activeUs(bin, ON);
      }
      return (100 * onUs) / intervalUs;
    });
  };

  const all = tracks.map(percentsOf);
  const across = (combine: (values: number[]) => number): (number | null)[] =>
    endsUs.map((_, index) => {
      const values = all.map((percents) => percents[index]).filter((value) => value !== null);
      return values.length > 0 ? combine(values) : null;
    });
  return {
    endsUs,
    mean: across((values) => values.reduce((total, value) => total + value) / values.length),
    highest: across((values) => Math.max(...values)),
    chosen: chosen ? percentsOf(chosen) : endsUs.map(() => null),
  };
}
