// A run's headline figures and tables.
import type { NetworkFigures } from '../firmware/report/figures.js';
import { sum } from '../observe/energy.js';
import { type Content, figure, markup, note, table } from './html.js';
import { byHopCount, type Measure, type PlacedMote, rangeOf } from './placed-motes.js';
import { counted, fixed } from './wording.js';

const MAX_MOTE_ROWS = 200;

export const radioOn: Measure = ({ radioOnPercent }) => radioOnPercent;
export const energy: Measure = ({ energyMj }) => energyMj;
export const delayMs: Measure = ({ meanDelayUs }) => (meanDelayUs === null ? null : meanDelayUs / 1e3);
export const deliveryPercent: Measure = ({ sent, delivered }) =>
  sent && delivered !== null ? (100 * delivered) / sent : null;

export function headlines(motes: readonly PlacedMote[], network: NetworkFigures, batteryMah: number): Content {
  const onBattery = motes.filter(({ isRoot }) => !isRoot);
  const [radio, spent] = [rangeOf(onBattery, radioOn), rangeOf(onBattery, energy)];
  const life = rangeOf(onBattery, ({ batteryLifeDays }) => batteryLifeDays);
  const levels = byHopCount(motes);
  const { deliveryPercent: percent, delivered, sent, delayUs } = network;
  const tile = (name: string, value: string, detail: string): Content =>
    markup`<div><dt>${name}</dt><dd>${value}<small>${detail}</small></dd></div>`;
  const tiles = [
    percent !== null && tile('Delivered', `${fixed(percent, 2)}%`, `${delivered} of ${counted(sent!, 'packet')}`),
    delayUs && tile('Mean delay', `${fixed(delayUs.mean / 1e3, 1)} ms`, `95% within ${fixed(delayUs.p95 / 1e3, 1)} ms`),
    radio && tile('Mean duty cycle', `${fixed(radio.mean, 2)}%`, `highest ${fixed(radio.max, 2)}%`),
    spent && tile('Mean energy', `${fixed(spent.mean, 1)} mJ`, `highest ${fixed(spent.max, 1)} mJ`),
    life && tile('First battery dies', `${fixed(life.min, 1)} days`, `at best, with ${batteryMah} mAh`),
    levels.length > 0 &&
      tile('In the tree', `${levels.flat().length} of ${motes.length}`, `${counted(levels.length - 1, 'hop')} deep`),
  ];
  return [
    markup`<dl class="headlines">${tiles}</dl>`,
    onBattery.length < motes.length &&
      note('Duty cycle, energy and battery leave out roots, which are taken to have mains power.'),
  ];
}

/** Leaves out a column that is unknown in every row. */
function tableOf<Row>(rows: readonly Row[], all: Record<string, [(row: Row) => number | null | undefined, number]>) {
  const known = Object.entries(all).filter(([, [of]]) => rows.some((row) => typeof of(row) === 'number'));
  return {
    header: known.map(([title]) => title),
    cells: rows.map((row) => known.map(([, [of, decimals]]) => fixed(of(row), decimals))),
  };
}

/** Weighted by packets, as the network's own figures are. */
function perPacket(level: readonly PlacedMote[], measure: Measure, packets: Measure): number | null {
  const known = level.filter((mote) => measure(mote) !== null);
  if (known.length === 0) return null;
  return sum(known.map((mote) => measure(mote)! * packets(mote)!)) / sum(known.map((mote) => packets(mote)!));
}

export function hopTable(motes: readonly PlacedMote[]): Content {
  const { header, cells } = tableOf(byHopCount(motes), {
    Hops: [([{ hops }]) => hops, 0],
    Motes: [({ length }) => length, 0],
    'Mean duty cycle (%)': [(level) => rangeOf(level, radioOn)?.mean, 2],
    'Highest (%)': [(level) => rangeOf(level, radioOn)?.max, 2],
    'Mean energy (mJ)': [(level) => rangeOf(level, energy)?.mean, 1],
    'Highest (mJ)': [(level) => rangeOf(level, energy)?.max, 1],
    'Delivered (%)': [(level) => perPacket(level, deliveryPercent, ({ sent }) => sent), 2],
    'Mean delay (ms)': [(level) => perPacket(level, delayMs, ({ delivered }) => delivered), 1],
  });
  return figure('By hop count', table(header, cells));
}

export function moteTable(motes: readonly PlacedMote[]): Content {
  const isCut = motes.length > MAX_MOTE_ROWS;
  const shown = motes.toSorted((a, b) => (isCut ? b.energyMj - a.energyMj : a.id - b.id)).slice(0, MAX_MOTE_ROWS);
  const { header, cells } = tableOf(shown, {
    Parent: [({ parent }) => parent, 0],
    Hops: [({ hops }) => hops, 0],
    'Duty cycle (%)': [radioOn, 2],
    'Energy (mJ)': [energy, 1],
    'Battery (days)': [({ isRoot, batteryLifeDays }) => (isRoot ? null : batteryLifeDays), 1],
    'Frames sent': [({ framesSent }) => framesSent, 0],
    'Packets sent': [({ sent }) => sent, 0],
    Delivered: [({ delivered }) => delivered, 0],
    'Mean delay (ms)': [delayMs, 1],
    Forwarded: [({ forwarded }) => forwarded, 0],
    'Parent switches': [({ parentSwitches }) => parentSwitches, 0],
  });
  const rows = shown.map(({ id, type }, index) => [id, type, ...cells[index]]);
  return [
    note(`${isCut ? `The ${MAX_MOTE_ROWS} that used most energy. ` : ''}motes.csv has every figure of every mote.`),
    table(['Mote', 'Type', ...header], rows, 2),
  ];
}
