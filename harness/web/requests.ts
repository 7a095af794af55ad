// What the page may ask. It ships with the server that it talks to, so this is no public format.
import * as z from 'zod';
import { FRAME_KINDS } from '../packets/describe.js';
import { LIMITS } from '../scenario/limits.js';

const nothing = z.object({});
const id = z.int().min(0).max(LIMITS.moteId);
const index = z.int().min(0);
const text = z.string().max(4096);
const metres = z.number().min(-LIMITS.metres).max(LIMITS.metres);
const timeUs = z
  .number()
  .min(-LIMITS.timeUs)
  .max(2 * LIMITS.timeUs);

const filter = z.object({
  motes: text,
  text,
  /** These two are for frames. */
  kind: z.enum(FRAME_KINDS).optional(),
  showsRepeats: z.boolean().optional(),
});
const list = z.enum(['lines', 'frames']);
const rows = z.object({ filter, from: z.union([index, z.literal('end')]), count: index.max(500) });

const firmware = z.object({ kind: z.enum(['algorithm', 'application', 'own algorithm', 'image']), name: text });

export const REQUESTS = {
  status: nothing,
  /** The chosen mote's energy is always given. */
  network: z.object({ wantsEnergy: z.boolean(), chosenId: id.optional() }),
  timeline: z.object({
    moteIds: z.array(id).max(200),
    /** The right edge; by default the present. */
    endUs: timeUs.optional(),
    spanUs: timeUs.min(1),
    columns: index.min(1).max(8192),
  }),
  lines: rows,
  frames: rows,
  frame: z.object({ serial: index }),
  search: z.object({ filter, text, from: index.optional(), isBackward: z.boolean() }),
  locate: z.object({ list, filter, timeUs }),
  power: z.object({ moteId: id.optional() }),
  download: z.object({ name: z.enum(['radio.pcap', 'serial.log', 'powertracker.txt']) }),
  choices: nothing,

  run: nothing,
  runTo: z.object({ time: text }),
  pause: nothing,
  step: z.object({ by: z.union([z.int().min(1).max(3600e6), z.enum(['frame', 'line'])]) }),
  limitSpeed: z.object({ factor: z.number().min(1e-4).nullable() }),
  restart: z.object({ seed: text }),
  open: z.object({ file: text }),
  save: z.object({ file: text, replace: z.boolean() }),

  move: z.object({ id, x: metres, y: metres }),
  setPower: z.object({ id, on: z.boolean() }),
  setButton: z.object({ id, pressed: z.boolean() }),
  type: z.object({ id, text }),
  add: z.object({ like: id.optional(), x: metres, y: metres }),
  remove: z.object({ id }),
  setFirmware: z.object({
    firmware,
    mac: z.enum(['contikimac', 'always-on']).optional(),
    /** By default, every mote. */
    target: z.object({ id, withItsType: z.boolean() }).optional(),
  }),
};

export type CallName = keyof typeof REQUESTS;
export type Request<Name extends CallName> = z.infer<(typeof REQUESTS)[Name]>;
export type Filter = z.infer<typeof filter>;
export type FirmwareOption = z.infer<typeof firmware>;
