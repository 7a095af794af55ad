// The command that gives a report again.
import type { Command } from 'commander';

/** These change no result, and so must not change the report's bytes. */
const WITHOUT_EFFECT = ['report', 'out', 'engine', 'speed', 'jobs', 'slurm', 'partition', 'time', 'mem', 'gdb'];

/** The words that `command` was given, its own name first, less the options that change no result. */
export const decisiveWords = (command: Command): string[] => wordsWithout(command, WITHOUT_EFFECT);

export function wordsWithout(command: Command, optionNames: readonly string[]): string[] {
  const rest = [...command.parent!.args];
  const words: string[] = [];
  while (rest.length > 0 && rest[0] !== '--') {
    const option = command.options.find(({ long }) => long === rest[0].split('=')[0]);
    const hasValue = option?.required || (option?.optional && !/^-./.test(rest.at(1) ?? ''));
    const taken = rest.splice(0, hasValue && !rest[0].includes('=') ? 2 : 1);
    if (!optionNames.includes(option?.name() ?? '')) words.push(...taken);
  }
  return [...words, ...rest];
}

const quoteForShell = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

/** For a POSIX shell. Where `added` repeats an option, it wins. */
export function shellCommand(words: readonly string[], added: readonly string[] = []): string {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return ['motewright', ...words.toSpliced(end, 0, ...added)].map(quoteForShell).join(' ');
}

export const formatCommand = (words: readonly string[], added: readonly string[] = []): string =>
  shellCommand(words, [...added, '--report', '--out', 'out']);
