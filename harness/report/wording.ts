// Figures as a reader wants them.

const UNKNOWN = '–';

export const fixed = (value: number | null | undefined, decimals = 0): string => value?.toFixed(decimals) ?? UNKNOWN;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** In the largest unit that it is a whole number of, or else in seconds. */
export function formatDuration(timeUs: number): string {
  const units = { d: 86_400e6, h: 3600e6, min: 60e6 };
  const [unit, unitUs] = Object.entries(units).find(([, us]) => timeUs >= us && timeUs % us === 0) ?? ['s', 1e6];
  return `${timeUs / unitUs} ${unit}`;
}
