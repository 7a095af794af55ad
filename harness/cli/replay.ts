import type { Command } from 'commander';
import { shellCommand, wordsWithout } from '../report/command-line.js';
import type { CoojaFlags } from './cooja-options.js';

/** These only watch a run, and would replace its files. The seed is given afresh, since a file may draw one. */
const LEFT_OUT = 'out pcap report record record-kinds vcd coverage profile gdb speed seed'.split(' ');

/** The command that comes to the same fault as this `run` command did. */
export function replayCommand(command: Command, seed: bigint): string {
  return shellCommand(wordsWithout(command, LEFT_OUT), ['--seed', String(seed)]);
}

/** The same for one file of a `cooja` command, by way of `run`, which has the flags for debugging. */
export function replayOfCooja(file: string, { contiki, firmware, build, allowExec }: CoojaFlags, seed: bigint): string {
  const flags = [
    ...(contiki === undefined ? [] : ['--contiki', contiki]),
    ...Object.entries(firmware ?? {}).flatMap((pair) => ['--firmware', pair.join('=')]),
    ...(build ? ['--build'] : []),
    ...(allowExec ? ['--allow-exec'] : []),
  ];
  return shellCommand(['run', file, ...flags], ['--seed', String(seed)]);
}
