import type { RoutingFigures } from '../firmware/report/figures.js';
import type { MoteUsage } from '../network/usage.js';
import type { ScenarioMote } from '../scenario/scenario.js';
import { consumptionOf, sum } from './energy.js';

/** An entry of summary.json's `motes`, and a row of motes.csv. */
export type MoteFigures = UsageFigures & RoutingFigures;

/** Percentages are of the whole simulated time. */
export type UsageFigures = {
  readonly id: number;
  readonly type: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly radioOnPercent: number;
  readonly radioTxPercent: number;
  readonly radioRxPercent: number;
  readonly radioInterferedPercent: number;
  readonly cpuActivePercent: number;
  readonly radioOnUs: number;
  readonly radioTxUs: number;
  readonly radioRxUs: number;
  readonly radioInterferedUs: number;
  readonly cpuActiveUs: number;
  readonly cpuSleepUs: number;
  readonly cpuCycles: number;
  readonly framesSent: number;
  readonly resets: number;
  readonly peakStackBytes: number;
  readonly energyMj: number;
  readonly cpuEnergyMj: number;
  readonly radioEnergyMj: number;
  /** Null, like the battery's life, for a mote that has not yet had power. */
  readonly meanCurrentMa: number | null;
  readonly batteryLifeDays: number | null;
};

/** Drops the noise that floating point leaves in the last digits. */
export const tidy = (value: number): number => Number(value.toPrecision(9));

export function moteFigures(mote: ScenarioMote, usage: MoteUsage, nowUs: number, batteryMah: number): UsageFigures {
  const { radio } = usage;
  const { cpuMj, radioMj, meanCurrentMa } = consumptionOf(mote.board, usage);
  const percent = (us: number): number => (nowUs > 0 ? tidy((100 * us) / nowUs) : 0);
  return {
    id: mote.id,
    type: mote.typeName,
    x: mote.position.x,
    y: mote.position.y,
    z: mote.position.z,
    radioOnPercent: percent(radio.onUs),
    radioTxPercent: percent(radio.txUs),
    radioRxPercent: percent(radio.rxUs),
    radioInterferedPercent: percent(radio.interferedUs),
    cpuActivePercent: percent(usage.cpuActiveUs),
    radioOnUs: radio.onUs,
    radioTxUs: radio.txUs,
    radioRxUs: radio.rxUs,
    radioInterferedUs: radio.interferedUs,
    cpuActiveUs: Math.round(usage.cpuActiveUs),
    cpuSleepUs: Math.round(sum(usage.cpuSleepUs)),
    cpuCycles: usage.cpuActiveCycles,
    framesSent: usage.framesSent,
    resets: usage.resets,
    peakStackBytes: usage.peakStackBytes,
    energyMj: tidy(cpuMj + radioMj),
    cpuEnergyMj: tidy(cpuMj),
    radioEnergyMj: tidy(radioMj),
    meanCurrentMa: meanCurrentMa ? tidy(meanCurrentMa) : null,
    batteryLifeDays: meanCurrentMa ? tidy(batteryMah / meanCurrentMa / 24) : null,
  };
}
