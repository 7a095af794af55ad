// Version 1 of the scenario format. schema/scenario-v1.json is made from this file: `npx vitest run schema -u`.
import * as z from 'zod';
import { CLOCK_DEVIATION } from '../../../emulator/time/ticks.js';
import { BOARD_NAMES } from '../../boards.js';
import { TIMING_NAMES } from '../../timing.js';
import { LIMITS, PORTS } from '../limits.js';
import { DEFAULTS } from '../plan.js';
import { SENSOR_NAMES } from '../scenario.js';
import { medium } from './medium-schema.js';
import { metres, moteId, withWord, word } from './scalars.js';

const time = z.union([z.string(), z.literal(0)], {
  error: 'expected a time with its unit, such as 500ms, 90s or 1h30m',
});
const position = z.array(z.number().min(-LIMITS.metres).max(LIMITS.metres)).min(2).max(3);

const settings = z
  .record(z.string(), z.union([z.string(), z.number(), z.boolean()], { error: 'expected a number, a time or a word' }))
  .nullish()
  .describe('By name, as `motewright firmware settings` lists them');

const moteType = z
  .strictObject({
    image: z.string().min(1).optional().describe("An ELF or Intel HEX file, relative to this file's folder"),
    of: z.string().min(1).optional().describe('In place of an image: a bundled objective function, or a C file'),
    app: z.string().min(1).optional().describe('In place of an image: a bundled application, or a C file'),
    board: word(...BOARD_NAMES)
      .optional()
      .describe('By default, the one that the image was linked for'),
    idInFlash: z
      .boolean()
      .optional()
      .describe("Whether a Sky's id is also put in its external flash. By default, true"),
    settings,
  })
  .refine(({ image, of, app }) => !image !== !(of ?? app), 'expected either an image, or an "of" or "app" to build one')
  .refine(({ image, board }) => image || board !== 'z1', 'the bundled firmware is for the Sky: a Z1 needs an image');

const moteGroup = z.strictObject({
  type: z.string().optional().describe('A name from moteTypes; needed if there are several'),
  id: moteId.optional().describe("The first mote's id. By default, one more than the id before it, or 1"),
  count: z.int().min(1).max(LIMITS.motes).default(1).describe('How many motes, with rising ids'),
  position: position.optional().describe('[x, y] or [x, y, z] in metres, in a scenario with no topology'),
  clockDeviation: z
    .number()
    .min(CLOCK_DEVIATION.min)
    .max(CLOCK_DEVIATION.max)
    .optional()
    .describe("The rate of the microcontroller's clocks: 0.99996 is 40 ppm slow. By default, 1"),
  settings,
});

const spacing = metres.describe('Metres between neighbours');
const topology = z.preprocess(
  withWord('layout'),
  z.discriminatedUnion(
    'layout',
    [
      z.strictObject({ layout: z.literal('grid'), spacing, columns: z.int().min(1).optional() }),
      z.strictObject({ layout: z.literal('line'), spacing }),
      z.strictObject({
        layout: z.literal('random'),
        density: z.number().min(4).max(100).default(8).describe("The mean number of motes within one mote's range"),
        first: word('centre', 'center', 'corner').default('centre').describe('Where the first mote stands'),
      }),
    ],
    { error: 'expected a layout of grid, line or random' },
  ),
);

const event = z
  .strictObject({
    at: time,
    mote: moteId,
    serial: z
      .union([z.string(), z.array(z.int().min(0).max(255))], {
        error: 'expected text, or a list of bytes from 0 to 255',
      })
      .optional()
      .describe('A line of text, to which a newline is added, or bytes'),
    button: word('click', 'press', 'release').optional(),
    move: position.optional(),
    power: z.union([word('on', 'off'), z.boolean()], { error: 'expected on or off' }).optional(),
    sensor: z.partialRecord(z.enum(SENSOR_NAMES), z.number()).optional(),
    cut: moteId.optional().describe('Cuts the link to this other mote, both ways'),
    restore: moteId.optional().describe('Restores the link to this other mote'),
    write: z
      .strictObject({
        variable: z.string(),
        offset: z.int().min(0).default(0),
        bytes: z.array(z.int().min(0).max(255)).min(1),
      })
      .optional()
      .describe("Changes a variable's bytes; a number's lowest comes first"),
  })
  .refine(
    (given) => Object.keys(given).length === 3,
    'expected exactly one of serial, button, move, power, sensor, cut, restore and write',
  )
  .meta({ minProperties: 3, maxProperties: 3 });

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1, { error: 'expected "version: 1", with no quotes: the only format that this release reads' }),
    duration: time.optional().describe('Simulated time, such as 90s, 10m or 2h. By default, 60s'),
    seed: z
      .union([z.number(), z.string()], { error: 'expected a whole number' })
      .optional()
      .describe('A whole number; in quotes if beyond 2^53'),
    maxBootDelay: time.optional().describe('Each mote boots at a random time below this. By default, 1s'),
    batteryMah: z.number().positive().max(1e9).default(DEFAULTS.batteryMah).describe('For battery life alone'),
    timing: word(...TIMING_NAMES)
      .default(DEFAULTS.timing)
      .describe("Cooja's constants, or the data sheets'"),
    medium: medium.prefault({}),
    settings,
    moteTypes: z.record(z.string(), moteType),
    motes: z.array(moteGroup).min(1),
    topology: topology.optional().describe('Places the motes, in their order'),
    events: z.array(event).nullish(),
    seedFirmware: z.boolean().default(true).describe("Whether the seed also sets the firmware's random_seed"),
    script: z.string().min(1).optional().describe('A file with a Cooja test script'),
    mobility: z.string().min(1).optional().describe("A positions file for Cooja's Mobility plugin"),
    serialSockets: z
      .array(z.strictObject({ mote: moteId, port: z.int().min(PORTS.min).max(PORTS.max) }))
      .nullish()
      .describe('Serial ports to serve on loopback'),
  })
  .meta({ title: 'Motewright scenario, version 1' });

export const LIST_ENTRIES = { motes: moteGroup, events: event };

export type ScenarioFile = z.output<typeof scenarioSchema>;
export type EventEntry = z.output<typeof event>;
