import type { MediumSetup } from '../../network/media/models.js';
import { usableRange } from '../../network/media/create.js';
import type { Diagnosis } from '../../network/observer.js';
import type { MoteFigures } from '../../observe/mote-figures.js';
import { describeDiagnosis, type History } from '../history/history.js';
import type { Notice, Reach } from '../replies.js';

/** What fills a history: a simulation, or a record of one. */
export interface Source {
  readonly history: History;
  readonly seed: bigint;
  readonly medium: MediumSetup;
  readonly nowUs: number;
  /** Why it can go no further. */
  readonly ending: Notice | undefined;
  /** What a record was made without, in words. */
  readonly unrecorded: readonly string[];
  readonly hasRadioStates: boolean;
  advance(untilUs: number): void;
  /** Lets the world outside have its turn, such as a serial socket. */
  afterStep(): Promise<void>;
  energyMj(moteId: number): number | undefined;
  /** At the end of a record. */
  finalFiguresOf?(moteId: number): MoteFigures | undefined;
  powerTracker(): string;
  close(): Promise<void>;
}

export const reachOf = (medium: MediumSetup): Reach => ({
  transmitRange: usableRange(medium),
  interferenceRange: 'interferenceRange' in medium ? medium.interferenceRange : 0,
  links: medium.model === 'dgrm' ? medium.links.map(({ from, to }) => ({ from, to })) : [],
});

export const faultNotice = (fault: Diagnosis): Notice => ({
  text: `Mote ${fault.moteId} stopped the network: ${describeDiagnosis(fault)}`,
  isError: true,
});
