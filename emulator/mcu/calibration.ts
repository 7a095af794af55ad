// What the factory leaves in segment A of an F2xx's information memory (SLAU144 24).

import type { Segment } from '../image/image.js';
import type { DcoCurve } from './dco.js';

const SEGMENT_A = 0x10c0;
const XT2_OFF = 0x80;
const CALIBRATED_MHZ = [16, 12, 8, 1];

const enum Tag {
  Dco = 0x01,
  Adc = 0x08,
  Empty = 0xfe,
}

/** An ideal ADC: gain, offset, and then for each reference its factor and its readings at 30 °C and 85 °C. */
const ADC_WORDS = [0x8000, 0, 0x8000, 2983, 3516, 0x8000, 1790, 2109];

/** None for a curve that is not the chip's own, as Cooja leaves the segment erased. */
export function calibrationSegments(dco: DcoCurve): Segment[] {
  if (!dco.isCalibrated) return [];
  const entry = (tag: Tag, words: readonly number[]): number[] => [tag | ((2 * words.length) << 8), ...words];
  const empty = (count: number): number[] => entry(Tag.Empty, new Array<number>(count).fill(0xffff));
  const settings = CALIBRATED_MHZ.map((mhz) => nearestSetting(dco, mhz * 1e6));
  const words = [...empty(11), ...entry(Tag.Adc, ADC_WORDS), ...empty(4), ...entry(Tag.Dco, settings)];
  const checksum = -words.reduce((all, word) => all ^ word, 0);
  return [{ address: SEGMENT_A, bytes: Uint8Array.from([checksum, ...words].flatMap((word) => [word, word >> 8])) }];
}

/** DCOCTL in the low byte, and BCSCTL1 in the high one. */
function nearestSetting(dco: DcoCurve, hz: number): number {
  const error = (setting: number): number => Math.abs(dco.hz(setting >> 8, setting & 0xff) - hz);
  let best = 0;
  for (let setting = 1; setting < 0x1000; setting++) if (error(setting) < error(best)) best = setting;
  return best | (XT2_OFF << 8);
}
