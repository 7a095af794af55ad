import path from 'node:path';
import { startNetwork, type TestOptions } from '../../../harness/testing/index.js';
import { BEACON_IMAGE } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';

/** Two beacons in range of each other, and one out of it. Each sends only when its button is pressed. */
export const BEACONS = `
version: 1
seed: 5
maxBootDelay: 100ms
settings: { period: 1h }
moteTypes: { beacon: { image: ${JSON.stringify(BEACON_IMAGE)} } }
motes: [{ position: [0, 0] }, { position: [30, 0] }, { id: 9, position: [500, 0] }]
`;

/** Where the beacon keeps the number that it last sent. */
export const NUMBER = { type: 'uint16', offset: 39 } as const;

export const fileWith = (name: string, content: string | Uint8Array): string =>
  path.join(scratchFolder({ [name]: content }), name);

export async function bootedBeacons(options: TestOptions = {}) {
  const network = await startNetwork(fileWith('s.yaml', BEACONS), options);
  network.runFor('300ms');
  const [sender, near, far] = network.motes;
  return { network, sender, near, far };
}

export function messageOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    return error.message;
  }
  throw new Error('nothing was thrown');
}
