// One run of one build.
import { describeDiagnosis } from '../debug/diagnosis.js';
import type { EngineName } from '../engine.js';
import type { Instrument } from '../instrument.js';
import type { Network } from '../network/network.js';
import { sum } from '../observe/energy.js';
import { LineDelivery } from '../observe/line-delivery.js';
import { type MoteFigures, tidy } from '../observe/mote-figures.js';
import type { RunSummary } from '../observe/summary.js';
import { runWith } from '../run.js';
import { type Conditions, stageFor } from './conditions.js';
import type { Figures } from './measures.js';
import { Transcriber, type Transcript } from './transcript.js';

export interface Job {
  readonly conditions: Conditions;
  readonly image: string;
  /** In decimal. */
  readonly seed: string;
  readonly keepsLines: boolean;
  readonly engine?: EngineName;
}

export interface Trial {
  readonly seed: string;
  readonly fingerprint: string;
  readonly figures: Figures;
  /** The first of each kind of mishap, in words. */
  readonly mishaps: Partial<Record<'faults' | 'warnings' | 'script' | 'resets', string>>;
  readonly serial: Transcript;
}

interface Packets {
  readonly sent: number | null;
  readonly delivered: number | null;
}

const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));

/** Rates and not totals, since a script may end the two builds' runs at different times. */
function runFigures(summary: RunSummary, tested: readonly MoteFigures[], packets: Packets, network: Network): Figures {
  const minutes = summary.simulatedUs / 60e6;
  // A root that always listens would hide any change in the motes that sleep.
  const nonRoots = tested.filter(({ id }) => !summary.network.roots.includes(id));
  const onBattery = nonRoots.length > 0 ? nonRoots : tested;
  const mean = (figure: (mote: MoteFigures) => number): number => sum(onBattery.map(figure)) / onBattery.length;
  const free = tested.flatMap(({ id, peakStackBytes }) => {
    const room = network.moteOf(id).stackRoomBytes;
    return room === undefined ? [] : room - peakStackBytes;
  });
  const { sent, delivered } = packets;
  return {
    stack: highest(tested.map(({ peakStackBytes }) => peakStackBytes)),
    'stack-free': free.length > 0 ? free.reduce((a, b) => Math.min(a, b)) : undefined,
    'duty-cycle': mean(({ radioOnPercent }) => radioOnPercent),
    'duty-cycle-max': highest(onBattery.map(({ radioOnPercent }) => radioOnPercent)),
    cpu: mean(({ cpuActivePercent }) => cpuActivePercent),
    energy: mean(({ energyMj }) => energyMj) / minutes,
    frames: sum(summary.motes.map(({ framesSent }) => framesSent)) / minutes,
    delivery: sent && delivered !== null ? (100 * delivered) / sent : undefined,
    delivered: delivered === null ? undefined : delivered / minutes,
  };
}

function mishapsOf({ fault, warnings, script, motes }: RunSummary): Trial['mishaps'] {
  const restarted = motes.find(({ resets }) => resets > 0);
  return {
    faults: fault ? describeDiagnosis(fault) : undefined,
    warnings: warnings.length > 0 ? describeDiagnosis(warnings[0]) : undefined,
    script: script?.verdict === 'failed' ? (script.error ?? `it failed at ${script.timeUs / 1e6} s`) : undefined,
    resets: restarted && `mote ${restarted.id} has ${restarted.resets}`,
  };
}

export async function runTrial({ conditions, image, seed, keepsLines, engine }: Job): Promise<Trial> {
  const { scenario, testedIds, fingerprint } = await stageFor(conditions, image, BigInt(seed));
  const { sent, received } = conditions;
  const lines =
    sent && received ? new LineDelivery({ sent: new RegExp(sent), received: new RegExp(received) }) : undefined;
  const transcriber = new Transcriber(keepsLines);
  let network!: Network;
  const instrument: Instrument = {
    observers: lines ? [transcriber, lines] : [transcriber],
    start: (controls) => void (network = controls.network),
  };
  const summary = await runWith([instrument], scenario, { engine });
  const { fault, script, warnings, motes, simulatedUs } = summary;
  const tested = motes.filter(({ id }) => testedIds.has(id));
  const figures: Figures = {
    // The figures of a run that broke off say nothing about a whole one.
    ...(fault || simulatedUs === 0 ? {} : runFigures(summary, tested, lines ?? summary.network, network)),
    resets: sum(motes.map(({ resets }) => resets)),
    warnings: warnings.length,
    faults: fault ? 1 : 0,
    script: script && Number(script.verdict === 'failed'),
  };
  const known = Object.entries(figures).flatMap(([name, value]) => (value === undefined ? [] : [[name, tidy(value)]]));
  return {
    seed,
    fingerprint,
    figures: Object.fromEntries(known) as Figures,
    mishaps: mishapsOf(summary),
    serial: transcriber.finish(),
  };
}
