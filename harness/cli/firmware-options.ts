// The options that choose and configure firmware, which several commands share.
import type { Command } from 'commander';
import { InputError, quote } from '../errors.js';
import type { FirmwareChoice } from '../firmware/choice.js';

export interface FirmwareFlags {
  readonly of?: string;
  readonly app?: string;
  readonly mac?: string;
  readonly set?: Readonly<Record<string, string>>;
}

export function addSetting(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s][^=]*?)\s*=(.*)$/s.exec(text) ?? [];
  if (name !== undefined) return { ...earlier, [name]: value };
  throw new InputError(`expected NAME=VALUE, such as period=30s, not ${quote(text)}`, { file: '--set' });
}

export function addFirmwareOptions(command: Command): Command {
  return command
    .option('--of <name|file.c>', 'the RPL objective function: a bundled one, or your own')
    .option('--app <name|file.c>', 'the application (default: collect)')
    .option('--mac <name>', 'always-on or contikimac (default: contikimac)')
    .option('--set <name=value>', 'change a setting of the firmware; may be repeated', addSetting);
}

export function firmwareChoice({ of, app, mac, set }: FirmwareFlags): FirmwareChoice {
  return { of, app, settings: { ...set, ...(mac === undefined ? {} : { mac }) } };
}
