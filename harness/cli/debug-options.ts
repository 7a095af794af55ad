// The flags of `run` that look inside firmware. Their code is imported only if they are given.
import path from 'node:path';
import type { Command } from 'commander';
import { InputError, quote } from '../errors.js';
import type { Instrument } from '../instrument.js';
import { prepareOutput } from '../observe/replaceable.js';
import { PORTS } from '../scenario/limits.js';
import type { Scenario } from '../scenario/scenario.js';
import { fileOf, type RecordFlags, recordOptions } from './inspect.js';

interface DebugPort {
  readonly moteId: number | undefined;
  readonly port: number;
}

export interface DebugFlags extends RecordFlags {
  readonly strict?: boolean;
  readonly coverage?: string | true;
  readonly profile?: string | true;
  readonly gdb?: DebugPort;
}

const [COVERAGE_NAME, PROFILE_NAME] = ['coverage.info', 'profile.speedscope.json'];

function parseDebugPort(text: string): DebugPort {
  const [, id, port] = /^(?:(\d{1,5})[:=])?(\d{1,5})$/.exec(text) ?? [];
  if (Number(port) <= PORTS.max) return { moteId: id === undefined ? undefined : Number(id), port: Number(port) };
  throw new InputError(`expected PORT or ID:PORT, such as 2000 or 3:2000, not ${quote(text)}`, { file: '--gdb' });
}

export function addDebugOptions(command: Command): Command {
  return command
    .option('--strict', 'end the run at a warning about the firmware, as at a fault')
    .option('--coverage [file]', `write the source lines that ran, for lcov (default: ${COVERAGE_NAME}, in --out)`)
    .option('--profile [file]', `show cycles by function, and write them for speedscope (default: ${PROFILE_NAME})`)
    .option('--gdb <[id:]port>', 'wait for a debugger on loopback, for a mote (default: the first)', parseDebugPort);
}

/** Refuses what it must before a run has replaced any file. `show` gets tables for standard output. */
export async function debugInstruments(
  flags: DebugFlags,
  scenario: Scenario,
  signal: AbortSignal,
  show: (text: string) => void,
): Promise<Instrument[]> {
  const coverage = fileOf(flags.coverage, COVERAGE_NAME, flags.out);
  const profile = fileOf(flags.profile, PROFILE_NAME, flags.out);
  const instruments: Instrument[] = [];
  if (coverage ?? profile) {
    const { record, vcd } = recordOptions(flags);
    const files = [coverage, profile, record, vcd].flatMap((file) => (file === undefined ? [] : path.resolve(file)));
    const twice = files.find((file, index) => files.indexOf(file) < index);
    if (twice !== undefined) throw new InputError('two flags name this file', { file: twice });
  }
  // A debugger may change what the mote does.
  const isRepeatable = !flags.gdb && !scenario.scripts?.length && !scenario.serialSockets?.length;
  if (coverage !== undefined) {
    const { coverageProbe } = await import('../debug/coverage/coverage.js');
    const { probing } = await import('../debug/probe.js');
    instruments.push(probing(scenario, isRepeatable, coverageProbe(scenario, coverage)));
    prepareOutput(coverage, 'an lcov file', (start) => /^(TN|SF):/.test(start));
  }
  if (profile !== undefined) {
    const { ProfileProbe } = await import('../debug/profile/profile.js');
    const { probing } = await import('../debug/probe.js');
    instruments.push(probing(scenario, isRepeatable, () => new ProfileProbe(profile, show)));
    prepareOutput(profile, 'a profile', (start) => start.includes('speedscope'));
  }
  if (flags.gdb) {
    const { moteId = scenario.motes[0].id, port } = flags.gdb;
    if (!scenario.motes.some(({ id }) => id === moteId)) {
      throw new InputError(`no mote has the id ${moteId}`, { file: '--gdb' });
    }
    instruments.push(await (await import('../debug/gdb/server.js')).GdbServer.listen(moteId, port, signal));
  }
  return instruments;
}
