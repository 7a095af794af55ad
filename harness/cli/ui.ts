import { once } from 'node:events';
import type { Command } from 'commander';
import { InputError, quote } from '../errors.js';
import { log } from '../log.js';
import { PORTS } from '../scenario/limits.js';
import { standardStream } from '../standard-streams.js';
import { addImageOptions, type CoojaFlags } from './cooja-options.js';
import { addFirmwareOptions, firmwareChoice, type FirmwareFlags } from './firmware-options.js';
import { listenForInterrupt } from './interrupt.js';
import { addNetworkOptions, type NetworkFlags } from './run.js';

interface UiFlags extends NetworkFlags, FirmwareFlags, Pick<CoojaFlags, 'contiki' | 'firmware'> {
  readonly port?: number;
  readonly script: boolean;
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= PORTS.max) return Number(text);
  throw new InputError(`expected a number from 0 to ${PORTS.max}, not ${quote(text)}`, { file: '--port' });
}

export function addUiCommand(program: Command): void {
  addImageOptions(addNetworkOptions(addFirmwareOptions(program.command('ui'))))
    .description('watch and edit a network in the browser, or look through a record')
    .argument('[file]', 'what "run" takes, or a record (default: the bundled example)')
    .option('--port <number>', 'the port on loopback (default: any free one)', parsePort)
    .option('--no-script', 'run a file without its test script')
    .action(serve);
}

async function serve(file: string | undefined, flags: UiFlags): Promise<void> {
  const { motes, duration: durationUs, seed, timing, board, engine, contiki: contikiDir, firmware, port = 0 } = flags;
  const load = {
    ...firmwareChoice(flags),
    motes,
    durationUs,
    seed,
    timing,
    board,
    contikiDir,
    firmware,
    skipScript: !flags.script,
  };
  const { PageServer } = await import('../web/server/server.js');
  const server = await PageServer.start({ file, load, engine }, port);
  const { signal } = listenForInterrupt();
  log('info', 'open this address in a browser, and press Ctrl-C here to stop');
  standardStream('stdout').write(`${server.address}\n`);
  await Promise.race([once(signal, 'abort'), server.crash]).finally(() => server.close());
}
