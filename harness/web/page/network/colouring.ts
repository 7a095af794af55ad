import type { MoteView } from '../../replies.js';
import { clamp, formatEnergy, formatPercent } from '../format.js';

export interface Paint {
  readonly fill: string;
  readonly ink: string;
}

export interface Colouring {
  paintOf(mote: MoteView): Paint;
  readonly scale?: { readonly low: string; readonly high: string; readonly hasRootAbove: boolean };
  readonly types?: readonly (readonly [string, Paint])[];
}

const MEASURES = {
  'duty cycle': { of: (mote: MoteView) => mote.onPercent, format: formatPercent },
  energy: { of: (mote: MoteView) => mote.energyMj, format: formatEnergy },
  hops: { of: (mote: MoteView) => mote.hops, format: String },
};
export const COLOURINGS = ['duty cycle', 'energy', 'hops', 'type'] as const;
export type ColouringName = (typeof COLOURINGS)[number];

/** Points on the viridis map, whose lightness rises steadily for any eye. */
export const RAMP = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];
const RAMP_STEPS = 64;
const onLight = (fill: string): Paint => ({ fill, ink: '#000000' });
const TYPE_PAINTS = ['#56b4e9', '#e69f00', '#009e73', '#f0e442', '#cc79a7', '#d55e00'].map(onLight);
const UNMEASURED = onLight('#c3c9d0');

const RAMP_PAINTS = Array.from({ length: RAMP_STEPS + 1 }, (_, step): Paint => {
  const place = (step / RAMP_STEPS) * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [RAMP[below], RAMP[below + 1]].map((colour) => parseInt(colour.slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (place - below));
  });
  return { fill: `rgb(${channels.join(' ')})`, ink: step < 0.45 * RAMP_STEPS ? '#ffffff' : '#000000' };
});

export function colouring(name: ColouringName, motes: readonly MoteView[]): Colouring {
  if (name === 'type') {
    const names = [...new Set(motes.map(({ type }) => type))];
    const paints = new Map(names.map((type, index) => [type, TYPE_PAINTS.at(index) ?? UNMEASURED]));
    return { paintOf: ({ type }) => paints.get(type)!, types: [...paints].slice(0, TYPE_PAINTS.length) };
  }
  const { of, format } = MEASURES[name];
  // A root that never sleeps would leave every other mote one colour.
  const onScale =
    name === 'hops' || motes.every(({ isRoot }) => isRoot) ? motes : motes.filter(({ isRoot }) => !isRoot);
  const values = onScale.flatMap((mote) => of(mote) ?? []);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (!(high > 0)) return { paintOf: () => UNMEASURED };
  // Differences too small to be written are too small to be coloured.
  const width = format(low) === format(high) ? Infinity : high - low;
  return {
    paintOf(mote) {
      const value = of(mote);
      if (value === undefined) return UNMEASURED;
      return RAMP_PAINTS[Math.round(RAMP_STEPS * (value > high ? 1 : clamp((value - low) / width, 0, 1)))];
    },
    scale: { low: format(low), high: format(high), hasRootAbove: motes.some((mote) => (of(mote) ?? 0) > high) },
  };
}
