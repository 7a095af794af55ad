import { Command, CommanderError } from 'commander';
import { ownProcess } from '../engine.js';
import { log } from '../log.js';
import { packageVersion } from '../package-root.js';
import { addCompareCommand } from './compare.js';
import { addConvertCommand } from './convert.js';
import { addCoojaCommand, withModernFlags } from './cooja.js';
import { addDoctorCommand } from './doctor.js';
import { EXIT } from './exit-codes.js';
import { addFirmwareCommand } from './firmware.js';
import { reportInputError } from './input-error.js';
import { addInspectCommand } from './inspect.js';
import { addRunCommand } from './run.js';
import { addStudyCommand } from './study.js';
import { addUiCommand } from './ui.js';

const COMMANDS = [
  addRunCommand,
  addUiCommand,
  addFirmwareCommand,
  addCoojaCommand,
  addConvertCommand,
  addStudyCommand,
  addInspectCommand,
  addCompareCommand,
  addDoctorCommand,
];

/** Does what the process's arguments say, and sets its exit code. */
export async function runCommandLine(): Promise<void> {
  ownProcess();
  // Once all is written, there is no need to take thousands of motes apart.
  process.once('beforeExit', () => process.exit());

  const program = new Command('motewright')
    .description('Runs networks of emulated MSP430/CC2420 motes on unmodified firmware.')
    .version(packageVersion())
    .configureOutput({
      outputError: (text) =>
        log(
          'error',
          text
            .trim()
            .replace(/^error: /, '')
            .replaceAll('\n', ' '),
        ),
    })
    .exitOverride();
  const words = withModernFlags(process.argv);
  // Setting the others up would be a part of every short run.
  for (const addCommand of words[2] === 'run' ? [addRunCommand] : COMMANDS) addCommand(program);

  try {
    await program.parseAsync(words);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.badInput;
    } else if (reportInputError(error)) {
      process.exitCode = EXIT.badInput;
    } else {
      log('error', 'an internal error, which is worth reporting with the files that caused it:');
      console.error(error);
      process.exitCode = EXIT.internalError;
    }
  }
}
