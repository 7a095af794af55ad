// Runs whole processes for the benchmarks, on one core where the system can arrange that.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '..', '..');
const COMMAND = path.join(ROOT, JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8')).bin.motewright);
/** Cooja runs on for ever if its script fails. */
const TIME_LIMIT_MS = 30 * 60_000;
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const firstCore = spawnSync('taskset', ['-cp', `${process.pid}`], { encoding: 'utf8' }).stdout?.match(/: (\d+)/)?.[1];
export const isPinned = firstCore !== undefined;

export function timed(program, args, cwd, isHeld = isPinned) {
  const command = isHeld ? ['taskset', '-c', firstCore, program, ...args] : [program, ...args];
  const started = performance.now();
  const result = spawnSync(command[0], command.slice(1), {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: TIME_LIMIT_MS,
  });
  if (result.status !== 0) throw new Error(`${command.join(' ')} failed:\n${result.error ?? result.stderr}`);
  return { ...result, seconds: (performance.now() - started) / 1000 };
}

export function motewright(args, cwd) {
  return timed(process.execPath, [COMMAND, ...args], cwd);
}

export function motewrightOnAllCores(args, cwd) {
  return timed(process.execPath, [COMMAND, ...args], cwd, false);
}

export function peakMebibytes(args, cwd) {
  const { stderr } = timed(process.execPath, ['--import', REPORT_PEAK, COMMAND, ...args], cwd);
  return Number(stderr.match(/^peak (\d+)$/m)[1]) / 1024;
}

export function median(runs, measure) {
  return Array.from({ length: runs }, measure).sort((a, b) => a - b)[runs >> 1];
}
