// The figures that a study takes from each run. docs/studies.md defines them.
import { sum } from '../observe/energy.js';
import type { MoteFigures } from '../observe/mote-figures.js';
import type { RunSummary } from '../observe/summary.js';

type Figure = number | null | undefined;

interface Measure {
  readonly title: string;
  readonly of: (summary: RunSummary) => Figure;
}

const known = (values: readonly Figure[]): number[] => values.filter((value) => typeof value === 'number');
const maxOf = (values: readonly number[]): Figure => (values.length > 0 ? Math.max(...values) : null);
const meanOf = (values: readonly number[]): Figure => (values.length > 0 ? sum(values) / values.length : null);
const per = (value: Figure, unit: Figure): Figure => (typeof value === 'number' && unit ? value / unit : null);

function deviationOf(values: readonly number[]): Figure {
  const mean = sum(values) / values.length;
  return values.length > 0 ? Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length) : null;
}

const onBattery = ({ motes, network }: RunSummary, figure: (mote: MoteFigures) => Figure): number[] =>
  known(motes.filter(({ id }) => !network.roots.includes(id)).map(figure));

/** In data packets: each has an acknowledgement of a tenth, and a control message is a half. */
function packetEnergy({ dataSent, dataReceived, controlSent, controlReceived }: MoteFigures): Figure {
  if (dataSent === null) return null;
  return 1.1 * sum(known([dataSent, dataReceived])) + 0.5 * sum(known([controlSent, controlReceived]));
}

/** Of the motes at one distance from the root. */
export function packetEnergyAt(summary: RunSummary, hops: number): { max: Figure; mean: Figure } {
  const energies = onBattery(summary, (mote) => (mote.hops === hops ? packetEnergy(mote) : null));
  return { max: maxOf(energies), mean: meanOf(energies) };
}

function firstHopImbalance(summary: RunSummary): Figure {
  const { max, mean } = packetEnergyAt(summary, 1);
  return per(max, mean);
}

/** Frames that the mote sent, and packets that were meant for it. */
const frames = ({ transmissions, dataReceived, controlReceived }: MoteFigures): Figure =>
  transmissions === null ? null : sum(known([transmissions, dataReceived, controlReceived]));

function maxDegree(summary: RunSummary): Figure {
  const children = new Map<number | null, number>();
  for (const { parent } of summary.motes) children.set(parent, (children.get(parent) ?? 0) + 1);
  return maxOf(onBattery(summary, ({ id, parent }) => (parent === null ? null : 1 + (children.get(id) ?? 0))));
}

/** Those that hang from a root. */
const subtrees = (summary: RunSummary): number[] =>
  onBattery(summary, ({ hops, subtreeSize }) => (hops === 1 ? subtreeSize : null));

export const MEASURES = {
  deliveryPercent: { title: 'Packets delivered (%)', of: ({ network }) => network.deliveryPercent },
  delayMs: { title: 'Mean delay (ms)', of: ({ network }) => per(network.delayUs?.mean, 1000) },
  throughputPerMinute: { title: 'Root throughput (packets/min)', of: ({ network }) => network.throughputPerMinute },
  convergenceS: { title: 'Time until all have joined (s)', of: ({ network }) => per(network.convergenceUs, 1e6) },
  controlMessages: {
    title: 'Control messages',
    of: ({ network }) => network.controlMessages && sum(Object.values(network.controlMessages)),
  },
  switchesPerMote: {
    title: 'Parent switches per mote',
    of: (summary) => meanOf(onBattery(summary, ({ parentSwitches }) => parentSwitches)),
  },
  maxHops: { title: 'Depth of the tree (hops)', of: (summary) => maxOf(onBattery(summary, ({ hops }) => hops)) },
  maxDegree: { title: 'Maximum degree', of: maxDegree },
  heaviestSubtree: { title: 'Heaviest subtree (motes)', of: (summary) => maxOf(subtrees(summary)) },
  meanSubtree: { title: 'Mean subtree (motes)', of: (summary) => meanOf(subtrees(summary)) },
  radioOnMax: { title: 'Maximum radio-on time (%)', of: ({ network }) => network.radioOnPercent?.max },
  radioOnMean: { title: 'Mean radio-on time (%)', of: ({ network }) => network.radioOnPercent?.mean },
  radioOnVariance: { title: 'Variance of radio-on time (%²)', of: ({ network }) => network.radioOnPercent?.variance },
  energyMaxMj: { title: 'Maximum energy (mJ)', of: ({ network }) => network.energyMj?.max },
  energyMeanMj: { title: 'Mean energy (mJ)', of: ({ network }) => network.energyMj?.mean },
  lifetimeDays: { title: 'First battery death (days)', of: ({ network }) => network.firstBatteryDeathDays },
  framesMax: { title: 'Frames of the most loaded mote', of: (summary) => maxOf(onBattery(summary, frames)) },
  framesMean: { title: 'Mean frames per mote', of: (summary) => meanOf(onBattery(summary, frames)) },
  framesDeviation: { title: 'Deviation of frames per mote', of: (summary) => deviationOf(onBattery(summary, frames)) },
  packetEnergyMax: {
    title: 'Energy of the most loaded mote (packets)',
    of: (summary) => maxOf(onBattery(summary, packetEnergy)),
  },
  firstHopImbalance: { title: 'Maximum over mean energy, one hop from the root', of: firstHopImbalance },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as [MeasureName, ...MeasureName[]];
export const DEFAULT_MEASURES: readonly MeasureName[] = ['deliveryPercent', 'delayMs', 'radioOnMax', 'controlMessages'];
