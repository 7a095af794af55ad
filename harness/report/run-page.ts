// The sections of a run's report.
import { hexAddress } from '../../emulator/image/image-error.js';
import type { NetworkFigures } from '../firmware/report/figures.js';
import type { MediumSetup } from '../network/media/models.js';
import type { Diagnosis } from '../network/observer.js';
import type { RunSummary } from '../observe/summary.js';
import { hopChart, moteChart } from './charts.js';
import { alert, columns, type Content, figure, markup, note, table } from './html.js';
import { networkMap } from './map.js';
import { formatPage, type Section } from './page.js';
import type { Measure, PlacedMote } from './placed-motes.js';
import { delayMs, deliveryPercent, energy, headlines, hopTable, moteTable, radioOn } from './run-tables.js';
import { counted, fixed, formatDuration } from './wording.js';

export interface RunFacts {
  readonly title: string;
  readonly summary: RunSummary;
  readonly medium: MediumSetup;
  readonly imageNames: readonly string[];
  readonly motes: readonly PlacedMote[];
  readonly provenance: Section;
}

const MEDIUM_TITLES: Record<MediumSetup['model'], string> = {
  udgm: 'UDGM',
  'udgm-constant-loss': 'UDGM with constant loss',
  dgrm: 'DGRM',
  'logistic-loss': 'LogisticLoss',
  mrm: 'MRM',
};
const TIMING_TITLES = { cooja: "Cooja's", datasheet: "the data sheets'" };

const hasTree = (motes: readonly PlacedMote[]): boolean => motes.some(({ hops }) => hops !== null);

const placeOf = ({ moteId, timeUs, address, functionName }: Diagnosis): string =>
  `mote ${moteId} at ${timeUs / 1e6} s, ${hexAddress(address)}${functionName ? ` in ${functionName}` : ''}`;

function opening({ summary, medium, motes, imageNames }: RunFacts): Content {
  const { simulatedUs, durationUs, seed, timing, outcome, fault, script } = summary;
  const range = 'transmitRange' in medium ? `, range ${medium.transmitRange} m` : '';
  const what = `${counted(motes.length, 'mote')} ran ${imageNames.join(', ')} for ${formatDuration(simulatedUs)}`;
  return [
    markup`<p>${what}, with seed ${seed} and ${TIMING_TITLES[timing]} timing. Medium: ${MEDIUM_TITLES[medium.model]}${range}.</p>`,
    outcome === 'interrupted' && alert(`It was stopped before the ${formatDuration(durationUs)} that were asked for.`),
    fault && alert(`A firmware fault ended it: ${placeOf(fault)}: ${fault.message}`),
    script?.verdict === 'ok' && markup`<p>Its test script passed.</p>`,
    script?.verdict === 'failed' && alert(`Its test script failed${script.error ? `: ${script.error}` : '.'}`),
    headlines(motes, summary.network, summary.batteryMah),
  ];
}

function routingTable({ convergenceUs, parentSwitches, controlMessages, dropped, underWay }: NetworkFigures): Content {
  if (!controlMessages || !dropped) return false;
  const words = (name: string, joint: string): string => name.replace(/[A-Z]/g, (capital) => joint + capital);
  const drops = Object.entries(dropped).filter(([, count]) => count > 0);
  const rows = [
    ['All had joined after (s)', fixed(convergenceUs && convergenceUs / 1e6, 1)],
    ['Parent switches', parentSwitches],
    ...Object.entries(controlMessages).map(([type, count]) => [`${words(type, '-').toUpperCase()} sent`, count]),
    ...drops.map(([cause, count]) => [`Packets dropped: ${words(cause, ' ').toLowerCase()}`, count]),
    ...(drops.length === 0 ? [['Packets dropped', 0]] : []),
    ['Packets under way, not counted', fixed(underWay)],
  ];
  return table(['Routing', ''], rows, 1);
}

function networkSection({ motes, summary }: RunFacts): Section {
  const sources = new Set(motes.map(({ treeSource }) => treeSource));
  const isHeard = sources.has('frames');
  const speaksRpl = isHeard || sources.has('memory');
  const map = figure(`Positions${speaksRpl ? ' and routing tree' : ''} at the end`, networkMap(motes));
  return {
    title: 'Network',
    body: [
      markup`<div class="beside">${map}${routingTable(summary.network)}${hasTree(motes) && hopTable(motes)}</div>`,
      isHeard &&
        note('The tree is worked out from frames: a parent is where a mote last sent a DAO or an upward packet.'),
      !speaksRpl && note('No RPL messages were heard, so there is no tree and there are no hop counts.'),
    ],
  };
}

function chartPair(
  motes: readonly PlacedMote[],
  name: string,
  unit: string,
  whole: Measure,
  parts: Record<string, Measure>,
): Content {
  const shown = motes.filter((mote) => whole(mote) !== null);
  if (shown.length === 0) return false;
  return [
    figure(`${name} by mote`, moteChart(shown, unit, parts)),
    hasTree(shown) && figure(`${name} by hop count`, hopChart(shown, unit, whole)),
  ];
}

function powerSection({ motes }: RunFacts): Section {
  // A root that never sleeps would flatten every other bar.
  const onBattery = motes.filter(({ isRoot }) => !isRoot);
  const shown = onBattery.length > 0 ? onBattery : motes;
  return {
    title: 'Duty cycle and energy',
    body: [
      columns(
        chartPair(shown, 'Duty cycle', '% of the time', radioOn, {
          transmitting: ({ radioTxPercent }) => radioTxPercent,
          receiving: ({ radioRxPercent }) => radioRxPercent,
          'listening or interfered with': (mote) => mote.radioOnPercent - mote.radioTxPercent - mote.radioRxPercent,
        }),
        chartPair(shown, 'Energy', 'mJ', energy, {
          radio: ({ radioEnergyMj }) => radioEnergyMj,
          CPU: ({ cpuEnergyMj }) => cpuEnergyMj,
        }),
      ),
      note([
        shown.length < motes.length && 'Roots are left out here, and are in the tables. ',
        "Energy is from the data sheets' typical currents for the radio and the CPU.",
      ]),
    ],
  };
}

function deliverySection({ motes, summary: { network } }: RunFacts): Section {
  const charts = [
    chartPair(motes, 'Delivery', '% of packets', deliveryPercent, {
      "Of each mote's own packets, not those that it forwards.": deliveryPercent,
    }),
    chartPair(motes, 'Mean delay', 'ms', delayMs, { "From the mote's application to the root's.": delayMs }),
  ];
  const whyNone =
    network.sent === null
      ? 'These are known only where the root runs the bundled RPL firmware, with its reports on.'
      : 'No packet was sent early enough to be counted.';
  return { title: 'Delivery and delay', body: charts[0] ? columns(charts) : note(whyNone) };
}

function warningSection({ warnings, warningsOmitted }: RunSummary): Section | false {
  const rows = warnings.map((warning) => [warning.message, placeOf(warning), warning.count]);
  const body = [
    table(['Mistake', 'First seen', 'Reports'], rows, 2),
    warningsOmitted > 0 && note(`${warningsOmitted} more are not shown.`),
  ];
  return rows.length > 0 && { title: 'Firmware warnings', body };
}

export function formatRunPage(facts: RunFacts): string {
  const hasMotes = facts.motes.length > 0;
  return formatPage(facts.title, opening(facts), [
    hasMotes && networkSection(facts),
    hasMotes && powerSection(facts),
    deliverySection(facts),
    warningSection(facts.summary),
    facts.provenance,
    { title: 'Motes', body: moteTable(facts.motes) },
  ]);
}
