import path from 'node:path';
import { InputError } from '../errors.js';
import type { Instrument } from '../instrument.js';
import { REPORT } from '../observe/output-folder.js';
import type { Scenario } from '../scenario/scenario.js';

/** How a run was asked for, which its report then says. */
export interface ReportOrigin {
  /** The scenario's file, or the image. */
  readonly file?: string;
  /** The words after `motewright`. */
  readonly command?: readonly string[];
}

export interface ReportOptions {
  /** Adds report.html to the output files. */
  readonly report?: boolean | ReportOrigin;
}

export async function openReport(
  scenario: Scenario,
  { report, out }: ReportOptions & { readonly out?: string },
): Promise<Instrument | undefined> {
  if (!report) return undefined;
  if (out === undefined) throw new InputError('a report needs a folder to go in: add --out DIR');
  const { RunReport } = await import('./run-report.js');
  return new RunReport(path.join(out, REPORT), scenario, report === true ? {} : report);
}
