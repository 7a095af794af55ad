import type { Command } from 'commander';
import { EXIT } from './exit-codes.js';

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('say which engine and tools this installation has, and how to get the rest')
    .option('--build', 'first build the native engine, if it is missing')
    .action(doctor);
}

async function doctor({ build }: { build?: boolean }): Promise<void> {
  if (build) await (await import('../doctor/engines.js')).buildNativeEngine();
  const { text, isSound } = await (await import('../doctor/examine.js')).examine();
  process.stdout.write(text);
  if (!isSound) process.exitCode = EXIT.testFailed;
}
