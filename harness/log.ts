// The product's own messages, on standard error: plain lines, or pino's JSON if MOTEWRIGHT_LOG names a level.
import type pino from 'pino';
import { standardStream } from './standard-streams.js';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;
type Level = (typeof LEVELS)[number];
const PLAIN_PREFIXES = { info: '', warn: 'warning: ', error: 'error: ' };

function openStructuredLog(): pino.Logger | undefined {
  const level = LEVELS.find((name) => name === process.env.MOTEWRIGHT_LOG?.toLowerCase());
  if (!level) return undefined;
  // Loaded only when asked for: it takes longer than a short run does.
  const { createRequire } = process.getBuiltinModule('node:module');
  const createLogger = createRequire(import.meta.url)('pino') as typeof pino;
  return createLogger({ name: 'motewright', level }, createLogger.destination({ dest: 2, sync: true }));
}

const structuredLog = openStructuredLog();

/** Shows control characters as escapes, so that text from a user's file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Makes room for a line where a progress bar may stand. */
export function clearStatusLine(): void {
  if (standardStream('stderr').isTTY) standardStream('stderr').write('\r\x1b[K');
}

/** A `detail` field, such as a compiler's output, follows the message on lines of its own. */
export function log(level: Level, message: string, fields: object = {}): void {
  if (structuredLog) {
    structuredLog[level](fields, message);
  } else if (level !== 'debug') {
    clearStatusLine();
    const detail = 'detail' in fields ? String(fields.detail).split(/\r?\n/) : [];
    standardStream('stderr').write(
      `motewright: ${PLAIN_PREFIXES[level]}${[message, ...detail].map(printable).join('\n')}\n`,
    );
  }
}
