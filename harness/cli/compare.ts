// All of a comparison is imported on demand, so that other commands start without it.
import { type Command, Option } from 'commander';
import { parseThreshold, type Thresholds } from '../compare/measures.js';
import { ENGINE_NAMES } from '../engine.js';
import { InputError, quote } from '../errors.js';
import { checkDuration, parseMoteCount, parseSeed, parseTime } from '../scenario/values.js';
import { TIMING_NAMES } from '../timing.js';
import type { CompareFlags } from './compare-run.js';
import { addImageOptions } from './cooja-options.js';
import { addSetting } from './firmware-options.js';

const MAX_COUNT = 1000;

const countFor = (flag: string) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_COUNT) return Number(text);
  throw new InputError(`expected a whole number from 1 to ${MAX_COUNT}, not ${quote(text)}`, { file: flag });
};

const DURATION = { file: '--duration' };

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('run two builds on the same seeds, and exit 1 if the new one is worse')
    .argument('<old>', 'an image or a saved baseline; alone with --save, the image to save')
    .argument('[new]', 'an image or a saved baseline')
    .option('--scenario <file>', 'a YAML or .csc network (default: one mote, or ten of the bundled RPL firmware)')
    .option('--type <name>', 'a mote type that runs the images; may be repeated', (name, earlier: string[] = []) => [
      ...earlier,
      name,
    ])
    .option('--duration <time>', 'simulated time of each run', (text) =>
      checkDuration(parseTime(text, DURATION), DURATION),
    )
    .option('--seeds <count>', 'how many seeds (default: 5)', countFor('--seeds'))
    .option('--seed <number>', 'the first seed (default: 1)', (text) => parseSeed(text, { file: '--seed' }))
    .option('--motes <count>', 'how many motes', (text) => parseMoteCount(text, { file: '--motes' }))
    .option(
      '--threshold <name=limit>',
      'such as duty-cycle=10%, flash=512 or cpu=off; may be repeated',
      (text, earlier: Thresholds = {}) => ({ ...earlier, ...parseThreshold(text) }),
    )
    .option('--sent <regex>', 'for delivery with any firmware: the line printed for each packet sent')
    .option('--received <regex>', 'and the line printed for each that arrives')
    .option('--save <file>', "save the new build's results as a baseline")
    .addOption(
      new Option('--format <name>', 'of standard output (default: table)').choices([
        'table',
        'markdown',
        'json',
        'junit',
      ]),
    )
    .option('--out <folder>', 'also write the report there, in all four formats')
    .option('--jobs <count>', 'runs at a time (default: one for each core)', countFor('--jobs'))
    .addOption(new Option('--engine <name>', 'what executes instructions').choices(ENGINE_NAMES))
    .addOption(new Option('--timing <name>', "Cooja's constants or the data sheets'").choices(TIMING_NAMES))
    .option('--set <name=value>', 'change a setting of both builds; may be repeated', addSetting)
    .option('--no-script', 'run the scenario without its test script')
    .action(async (oldFile: string, newFile: string | undefined, flags: CompareFlags) =>
      (await import('./compare-run.js')).compare(oldFile, newFile, flags),
    );
  addImageOptions(command);
  program
    .command('compare-worker', { hidden: true })
    .action(async () => (await import('../compare/workers.js')).serveTrials());
}
