import type { Instrument } from './instrument.js';
import { openRecord, openWaveform } from './record/instruments.js';
import { openReport } from './report/options.js';
import type { RunOptions } from './run.js';
import type { Scenario } from './scenario/scenario.js';

/** Gives nothing unless the options ask for it, and only then imports its code: a plain run must start quickly. */
type Opener = (scenario: Scenario, options: RunOptions) => Promise<Instrument | undefined>;

export const INSTRUMENTS: readonly Opener[] = [openRecord, openWaveform, openReport];
