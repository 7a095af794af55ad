// A build's results, saved so that it need not be kept or run again.
import path from 'node:path';
import * as z from 'zod';
import { InputError, reasonOf } from '../errors.js';
import { writeWhole } from '../observe/output-file.js';
import { prepareOutput } from '../observe/replaceable.js';
import { packageVersion } from '../package-root.js';
import { besideFile, decodeText, readInputFile } from '../scenario/files.js';
import { LIMITS } from '../scenario/limits.js';
import { TIMING_NAMES } from '../timing.js';
import type { Conditions } from './conditions.js';
import type { ImageFacts } from './image-facts.js';
import type { Trial } from './trial.js';

const FORMAT = 'motewright-baseline';
const VERSION = 1;

export interface Baseline {
  /** Of the Motewright that ran it. */
  readonly release: string;
  readonly conditions: Conditions;
  /** What the conditions came to. */
  readonly motes: number;
  readonly durationUs: number;
  readonly image: ImageFacts;
  readonly trials: readonly Trial[];
}

const texts = z.record(z.string(), z.string());
const count = z.int().min(0);
const isSeed = (text: string): boolean => /^-?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);

/** Keys that a later release adds are passed over. */
const schema = z.object({
  release: z.string(),
  conditions: z.object({
    scenario: z.string().optional(),
    network: z.enum(['rpl', 'grid']).optional(),
    types: z.array(z.string()).optional(),
    motes: count.optional(),
    durationUs: z.int().min(1).max(LIMITS.timeUs).optional(),
    timing: z.enum(TIMING_NAMES).optional(),
    settings: texts.optional(),
    firmware: texts.optional(),
    contikiDir: z.string().optional(),
    skipScript: z.boolean().optional(),
    sent: z.string().optional(),
    received: z.string().optional(),
  }),
  motes: count,
  durationUs: count,
  image: z.object({ name: z.string(), sha256: z.string(), flashBytes: count, ramBytes: count.nullable() }),
  trials: z
    .array(
      z.object({
        seed: z.string().refine(isSeed, 'expected a whole number in quotes'),
        fingerprint: z.string(),
        figures: z.record(z.string(), z.number()),
        mishaps: texts,
        serial: z.object({
          digest: z.string(),
          isWhole: z.boolean(),
          lines: z.array(z.tuple([count, count, z.string()])),
        }),
      }),
    )
    .min(1),
});

function withPaths(conditions: Conditions, convert: (file: string) => string): Conditions {
  const { scenario, contikiDir, firmware } = conditions;
  return {
    ...conditions,
    scenario: scenario && convert(scenario),
    contikiDir: contikiDir && convert(contikiDir),
    firmware: firmware && Object.fromEntries(Object.entries(firmware).map(([type, file]) => [type, convert(file)])),
  };
}

/** Undefined for a file that is not JSON, and so may be an image. */
export function readBaseline(file: string): Baseline | undefined {
  const bytes = readInputFile(file);
  if (!decodeText(bytes.subarray(0, 4096)).trimStart().startsWith('{') && !/\.json$/i.test(file)) return undefined;
  const refusal = (reason: string): InputError => new InputError(reason, { file });
  let value: { format?: unknown; version?: unknown } | null;
  try {
    value = JSON.parse(decodeText(bytes)) as typeof value;
  } catch (error) {
    throw refusal(`not valid JSON: ${reasonOf(error)}`);
  }
  if (value?.format !== FORMAT)
    throw refusal('it is not a baseline, which "motewright compare IMAGE --save FILE" writes');
  if (value.version !== VERSION) {
    throw refusal(
      `it is a baseline of version ${JSON.stringify(value.version)}, and this release reads only version ${VERSION}`,
    );
  }
  const { data, error } = schema.safeParse(value);
  if (error)
    throw refusal(`the baseline is damaged at ${z.core.toDotPath(error.issues[0].path)}: ${error.issues[0].message}`);
  return { ...data, conditions: withPaths(data.conditions, (named) => besideFile(file, named)) };
}

/** Before the runs, so that none is lost for want of a place. */
export function prepareBaselineFile(file: string): void {
  prepareOutput(file, 'a baseline', (start) => start.replaceAll('\0', '').includes(FORMAT));
}

/** Paths count from the file's folder, and each serial line has a line to itself, which suits a repository. */
export function saveBaseline(file: string, { conditions, ...results }: Omit<Baseline, 'release'>): void {
  const fromFolder = (named: string): string =>
    path.relative(path.dirname(file), named).replaceAll(path.sep, '/') || '.';
  const content = {
    format: FORMAT,
    version: VERSION,
    release: packageVersion(),
    conditions: withPaths(conditions, fromFolder),
    ...results,
  };
  const text = JSON.stringify(content, null, 2).replace(/\[\n +(\d+),\n +(\d+),\n +(".*")\n +\]/g, '[$1, $2, $3]');
  writeWhole(file, `${text}\n`);
}
