import { describe, expect, it } from 'vitest';
import { RADIO_STATES } from '../../../harness/network/observer.js';
import { columnsOf } from '../../../harness/web/history/columns.js';
import { KEPT_FRAMES } from '../../../harness/web/history/frame-log.js';
import { History } from '../../../harness/web/history/history.js';
import { KEPT_LINES } from '../../../harness/web/history/line-log.js';
import { powerSeries } from '../../../harness/web/history/power-series.js';
import { CHUNK_CHANGES, Track } from '../../../harness/web/history/track.js';
import { FULL_SHARE, type Lane, LANES } from '../../../harness/web/replies.js';
import type { Filter } from '../../../harness/web/requests.js';
import { Dice, seeds } from '../../support/dice.js';
import { NO_FILTER } from './served.js';

/** A share for each column. */
function sharesOf(track: Track, lane: Lane, window: Parameters<typeof columnsOf>[1]) {
  const runs = columnsOf(track, window)[LANES.indexOf(lane)];
  const shares = new Array(window.columns).fill(0);
  for (let at = 0; at < runs.length; at += 3) shares.fill(runs[at + 2], runs[at], runs[at] + runs[at + 1]);
  return shares;
}

describe('a track', () => {
  it.each(seeds(5))('fills columns as a count of each microsecond does, with seed %i', (seed) => {
    const dice = new Dice(seed);
    const track = new Track(0, { chunks: 100, bins: 64 });
    const states: string[] = [];
    while (states.length < 50_000) {
      const state = dice.pick(RADIO_STATES);
      track.setRadio(states.length, state);
      states.push(...new Array(dice.magnitude(200)).fill(state));
    }
    const window = { startUs: dice.int(0, 40_000), columnUs: dice.int(1, 99), columns: 300, nowUs: states.length };
    const counted = (isActive: (state: string) => boolean) =>
      dice.list(window.columns, (column) => {
        const fromUs = window.startUs + column * window.columnUs;
        const activeUs = states.slice(fromUs, fromUs + window.columnUs).filter(isActive).length;
        return Math.ceil((FULL_SHARE * activeUs) / window.columnUs);
      });
    expect(sharesOf(track, 'on', window)).toEqual(counted((state) => state !== 'off'));
    expect(sharesOf(track, 'tx', window)).toEqual(counted((state) => state === 'transmitting'));
    expect(sharesOf(track, 'rx', window)).toEqual(counted((state) => state === 'receiving'));
    expect(sharesOf(track, 'interfered', window)).toEqual(counted((state) => state === 'interfered'));
  });

  it('keeps the latest changes of an hour exactly, and the rest as averages', () => {
    const track = new Track(0, { chunks: 2, bins: 64 });
    const [periodUs, nowUs] = [125_000, 3600e6];
    for (let timeUs = 0; timeUs < nowUs; timeUs += periodUs) {
      track.setRadio(timeUs, 'listening');
      track.setRadio(timeUs + periodUs / (timeUs < 1920e6 ? 5 : 10), 'off');
    }
    track.setLeds(nowUs - periodUs / 2, 0b010);
    expect(track.exactFromUs).toBeGreaterThanOrEqual(nowUs - CHUNK_CHANGES * periodUs);

    const lastPeriod = { startUs: nowUs - periodUs, columnUs: periodUs / 10, columns: 10, nowUs };
    expect(sharesOf(track, 'on', lastPeriod)).toEqual([15, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    expect(sharesOf(track, 'green', lastPeriod)).toEqual([0, 0, 0, 0, 0, 15, 15, 15, 15, 15]);
    expect(sharesOf(track, 'on', { ...lastPeriod, startUs: 0 })).toEqual(new Array(10).fill(3));
    const { endsUs, mean } = powerSeries([track], undefined, nowUs);
    expect(mean).toEqual(endsUs.map((endUs) => expect.closeTo(endUs <= 1920e6 ? 20 : 10, 2)));
    expect(endsUs.at(-1)).toBeGreaterThan(3500e6);
  });
});

function scanned(history: History, list: 'lines' | 'frames', filter: Partial<Filter> = {}) {
  for (;;) {
    const selection = history.selections[list].of({ ...NO_FILTER, ...filter });
    if (selection.rows(0, 0).isComplete) return selection;
  }
}

describe('the lines', () => {
  const history = new History(3);
  ['Sent 1', 'got (1)', 'sent 22', 'a.b', 'axb'].forEach((text, at) => history.serialLine(10 * at, at + 1, text));

  it.each([
    [{ text: 'SENT' }, [1, 3]],
    [{ text: '!sent' }, [2, 4, 5]],
    [{ text: '(1' }, [2]],
    [{ text: 'a.b' }, [4]],
    [{ text: '/\\d\\d|^a.b$/' }, [3, 4, 5]],
    [{ motes: '1, 3 - 4' }, [1, 3, 4]],
    [{ motes: '3-', text: 'a' }, [4, 5]],
  ])('pass the filter %j', (filter, ids) => {
    const { rows } = scanned(history, 'lines', filter).rows(0, 9);
    expect(rows.map(({ moteId }) => moteId)).toEqual(ids);
  });

  it('are searched round the end, and found by time', () => {
    const selection = history.selections.lines.of(NO_FILTER);
    const next = (from: number | undefined, step: 1 | -1) =>
      selection.search(({ text }) => /sent/i.test(text), from, step)?.position;
    expect([next(undefined, 1), next(0, 1), next(2, 1), next(undefined, -1), next(0, -1)]).toEqual([0, 2, 0, 2, 2]);
    expect([0, 11, 999].map((timeUs) => selection.positionAt(timeUs))).toEqual([0, 2, 4]);
  });

  it('refuse a filter that is wrong, or that would never end', () => {
    const slow = new History(1);
    slow.serialLine(0, 1, `${'a'.repeat(60)}!`);
    expect(() => scanned(slow, 'lines', { motes: 'one' })).toThrow('"one" is not a list of motes');
    expect(() => scanned(slow, 'lines', { text: '/(/' })).toThrow('Unterminated group');
    expect(() => scanned(slow, 'lines', { text: '/^(a+)+$/' })).toThrow('takes too long');
  });

  it('are dropped oldest first, and those that stay keep their positions', () => {
    const long = new History(2);
    const print = (from: number, to: number) => {
      for (let at = from; at < to; at++) long.serialLine(at, at % 2, `line ${at}`);
    };
    print(0, 1000);
    const before = scanned(long, 'lines', { motes: '1' }).rows(400, 2).rows;
    print(1000, KEPT_LINES + 100);
    const after = scanned(long, 'lines', { motes: '1' }).rows(400, 2);
    expect(after).toMatchObject({ first: 50, end: KEPT_LINES / 2 + 50, dropped: 100, rows: before });

    const wide = 'x'.repeat(16_000);
    for (let count = 0; count < 2000; count++) long.serialLine(1e9, 1, wide);
    expect(long.lines.end - long.lines.first).toBe(Math.floor(2 ** 24 / wide.length));
  });
});

it('keeps the latest frames, in the list and in the capture', () => {
  const history = new History(1);
  const ack = (at: number) => Uint8Array.of(2, 0, at & 0xff, 0, 0);
  for (let at = 0; at < KEPT_FRAMES + 7; at++) history.frame(at * 1e3, 1, ack(at), 5, 26);
  expect(history.frames.detailOf(6)).toBeNull();
  expect(history.frames.detailOf(7)).toMatchObject({ timeUs: 7000, bytes: [...ack(7)] });
  expect(scanned(history, 'frames').rows('end', 1)).toMatchObject({ dropped: 7, rows: [{ serial: KEPT_FRAMES + 6 }] });
  const capture = history.frames.toPcap();
  expect([capture.length, ...capture.subarray(40, 45)]).toEqual([24 + 21 * KEPT_FRAMES, ...ack(7)]);
});
