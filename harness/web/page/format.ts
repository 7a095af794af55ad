const pad = (value: number, digits: number): string => String(value).padStart(digits, '0');

/** As 01:02.345, with hours in front if there are any. */
export function formatClock(timeUs: number, decimals = 3): string {
  const whole = Math.floor(Math.max(0, timeUs));
  const seconds = Math.floor(whole / 1e6);
  const hours = seconds >= 3600 ? `${Math.floor(seconds / 3600)}:` : '';
  const fraction = decimals > 0 ? `.${pad(whole % 1e6, 6).slice(0, decimals)}` : '';
  return `${hours}${pad(Math.floor(seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}${fraction}`;
}

/** To three figures, with no exponent. */
export const formatNumber = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

const UNITS = [
  [3600e6, 'h'],
  [60e6, 'min'],
  [1e6, 's'],
  [1e3, 'ms'],
] as const;

export function formatSpan(us: number): string {
  const [size, unit] = UNITS.find(([least]) => us >= least) ?? [1, 'µs'];
  return `${formatNumber(us / size)} ${unit}`;
}

export const UNKNOWN = '–';
export const formatPercent = (value?: number): string => (value === undefined ? UNKNOWN : `${value.toFixed(2)}%`);

export const formatEnergy = (mj?: number): string =>
  mj === undefined ? UNKNOWN : mj < 1000 ? `${formatNumber(mj)} mJ` : `${formatNumber(mj / 1000)} J`;

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** The smallest of 1, 2, 5, 10, 20... that is no less. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}
