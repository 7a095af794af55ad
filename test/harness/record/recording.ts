import path from 'node:path';
import { loadScenario, type LoadOptions, type RunOptions, runScenario } from '../../../harness/index.js';
import { RecordReader } from '../../../harness/record/reader.js';
import { BEACON_IMAGE } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';

/** Three beacons, with every kind of action. */
export const SCENARIO = `
version: 1
duration: 3s
seed: -7
maxBootDelay: 100ms
medium: { model: udgm, transmitRange: 40, interferenceRange: 70 }
moteTypes: { beacon: { image: ${JSON.stringify(BEACON_IMAGE)} } }
motes: [{ position: [0, 0] }, { position: [30, 0] }, { id: 9, position: [500, 0, 1.5] }]
events:
  - { at: 0, mote: 1, sensor: { light: 0 } }
  - { at: 500ms, mote: 1, button: click }
  - { at: 800ms, mote: 9, move: [0, -30] }
  - { at: 900ms, mote: 1, cut: 2 }
  - { at: 1s, mote: 1, write: { variable: outgoing, offset: 39, bytes: [41, 0] } }
  - { at: 1s, mote: 1, button: click }
  - { at: 1500ms, mote: 2, serial: [0, 200] }
  - { at: 2s, mote: 2, power: off }
`;

export async function recorded(options: RunOptions & LoadOptions = {}, text = SCENARIO) {
  const folder = scratchFolder({ 's.yaml': text });
  const file = path.join(folder, 'run.mwr');
  const scenario = await loadScenario(path.join(folder, 's.yaml'), options);
  const summary = await runScenario(scenario, { record: file, ...options });
  return { folder, file, scenario, summary, ...readWhole(file) };
}

export function readWhole(file: string) {
  const record = new RecordReader(file);
  return { record, events: [...record.events()] };
}
