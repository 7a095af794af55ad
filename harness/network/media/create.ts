import type { JavaRandom } from '../java-random.js';
import { Dgrm } from './dgrm.js';
import { LogisticLoss } from './logistic-loss.js';
import type { Medium } from './medium.js';
import type { MediumSetup } from './models.js';
import { Mrm, mrmRange } from './mrm.js';
import { Udgm } from './udgm.js';

export function createMedium(setup: MediumSetup, random: JavaRandom, seed: bigint, skipsDormant = false): Medium {
  switch (setup.model) {
    case 'udgm':
    case 'udgm-constant-loss':
      return new Udgm(setup, random, skipsDormant);
    case 'dgrm':
      return new Dgrm(setup, random);
    case 'logistic-loss':
      return new LogisticLoss(setup, random, seed);
    case 'mrm':
      return new Mrm(setup, random);
  }
}

/** How far apart a topology may put neighbours: where loss grows smoothly, the distance at which half the frames arrive. */
export function usableRange(setup: MediumSetup): number {
  switch (setup.model) {
    case 'dgrm':
      return 0;
    case 'logistic-loss': {
      const margin = setup.inflectionPoint - setup.rxSensitivity;
      return setup.transmitRange * Math.min(1, 10 ** (-margin / (10 * setup.pathLossExponent)));
    }
    case 'mrm':
      return mrmRange(setup);
    default:
      return setup.transmitRange;
  }
}
