import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../harness/errors.js';
import { packagePath } from '../../../harness/package-root.js';
import { EVENT_KINDS } from '../../../harness/record/events.js';
import { Recorder } from '../../../harness/record/recorder.js';
import { encodePart } from '../../../harness/record/wire.js';
import { Simulation } from '../../../harness/simulation.js';
import { BEACON_IMAGE } from '../../support/command.js';
import { describeWithNativeEngine, FASTEST_ENGINE } from '../../support/engines.js';
import { hexProgram, STOP_WATCHDOG } from '../../support/image-files.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { scripted } from '../script/scripted.js';
import { readWhole, recorded } from './recording.js';

const SAMPLE = packagePath('test/harness/record/sample-v1.mwr');

function readBytes(folder: string, bytes: Uint8Array) {
  writeFileSync(path.join(folder, 'x.mwr'), bytes);
  return readWhole(path.join(folder, 'x.mwr'));
}

it('holds what observers heard, in order of time', async () => {
  const heard = [];
  const observer = {
    serialLine: (timeUs, moteId, text) => heard.push({ timeUs, moteId, kind: 'line', text }),
    frame: (timeUs, moteId, psdu, declaredLength, channel) =>
      heard.push({ timeUs, moteId, kind: 'frame', psdu: psdu.slice(), declaredLength, channel }),
    leds: (timeUs, moteId, lit) => heard.push({ timeUs, moteId, kind: 'leds', lit }),
    radio: (timeUs, moteId, state) => heard.push({ timeUs, moteId, kind: 'radio', state }),
    cpu: (timeUs, moteId, state) => heard.push({ timeUs, moteId, kind: 'cpu', state }),
    pins: (timeUs, moteId, port, levels) => heard.push({ timeUs, moteId, kind: 'pins', port, levels }),
    action: (timeUs, moteId, action) => heard.push({ timeUs, moteId, kind: 'action', action }),
  };
  const { events, record, summary } = await recorded({ observers: [observer] });
  expect(new Set(heard.map(({ kind }) => kind)).size).toBe(7);
  expect(new Set(heard.flatMap(({ action }) => action?.kind ?? [])).size).toBe(7);
  expect(events).toEqual(heard.toSorted((a, b) => a.timeUs - b.timeUs));
  expect(events.filter(({ text }) => text?.startsWith('heard 42 from 1')).map(({ moteId }) => moteId)).toEqual([9]);
  expect(record.ending.summary).toEqual(summary);
  expect(record.isCutShort).toBe(false);
});

it('says what the run was of', async () => {
  const { record } = await recorded({ durationUs: 1000 });
  const imageSha256 = createHash('sha256').update(readFileSync(BEACON_IMAGE)).digest('hex');
  expect(record.header).toMatchObject({ seed: -7n, durationUs: 1000, transmitRange: 40, interferenceRange: 70 });
  expect(record.header.motes.at(-1)).toEqual({
    id: 9,
    type: 'beacon',
    board: 'sky',
    position: { x: 500, y: 0, z: 1.5 },
    imageName: 'beacon.sky',
    imageSha256,
  });
});

it('has states that add up to the figures of a run with no record', async () => {
  const { events, scenario } = await recorded();
  const plain = new Simulation(scenario, FASTEST_ENGINE, []);
  plain.runUntil(3e6);
  for (const { id, radioOnUs, radioTxUs, cpuActiveUs } of plain.summary().motes) {
    const spans = (kind: string, counts: (state: string) => boolean) =>
      events
        .filter((event) => event.moteId === id && event.kind === kind)
        .flatMap(({ timeUs, state }, index, all) => (counts(state) ? (all[index + 1]?.timeUs ?? 3e6) - timeUs : []));
    const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
    expect(total(spans('radio', (state) => state !== 'off'))).toBe(radioOnUs);
    expect(total(spans('radio', (state) => state === 'transmitting'))).toBe(radioTxUs);
    // Each end of a span is rounded to a microsecond.
    const active = spans('cpu', (state) => state === 'active');
    expect(Math.abs(total(active) - cpuActiveUs)).toBeLessThan(active.length);
  }
});

it('has the same bytes however the run is cut into steps', async () => {
  const { scenario, folder, file, summary } = await recorded({ durationUs: 1.2e6 });
  for (const stepUs of [61, 7919]) {
    const again = path.join(folder, 'again.mwr');
    const recorder = new Recorder(again, scenario, EVENT_KINDS);
    const simulation = new Simulation(scenario, FASTEST_ENGINE, recorder.observers);
    recorder.start(Simulation.controls(simulation));
    while (simulation.nowUs < 1.2e6) simulation.runUntil(Math.min(simulation.nowUs + stepUs, 1.2e6));
    recorder.finish(summary);
    recorder.close();
    expect(readFileSync(again).equals(readFileSync(file))).toBe(true);
  }
});

describeWithNativeEngine('a record', () => {
  it("differs between the engines only in its summary's engine", async () => {
    const [native, ts] = [await recorded({ engine: 'native' }), await recorded({ engine: 'ts' })];
    const beforeEnding = ({ file, summary, record }) => {
      const ending = { summaryJson: JSON.stringify(summary), powerTracker: record.ending.powerTracker };
      return readFileSync(file).subarray(0, -encodePart({ ending }).length);
    };
    expect(beforeEnding(native).equals(beforeEnding(ts))).toBe(true);
    expect(native.record.ending).toEqual({ ...ts.record.ending, summary: { ...ts.summary, engine: 'native' } });
  });
});

it('holds only the kinds that were asked for', async () => {
  const { events, record } = await recorded({ recordKinds: ['frame', 'line'] });
  expect(record.header.kinds).toEqual(['line', 'frame']);
  expect(new Set(events.map(({ kind }) => kind))).toEqual(new Set(['line', 'frame']));
});

it('holds warnings and the fault', async () => {
  // mov #1, &0x3a00, which is unmapped; then no instruction
  const image = path.join(
    scratchFolder({ 'bad.hex': hexProgram(...STOP_WATCHDOG, 0x4392, 0x3a00, 0x0000) }),
    'bad.hex',
  );
  const { events, summary } = await recorded(
    {},
    `{version: 1, moteTypes: {a: {image: ${image}}}, motes: [{position: [0, 0]}]}`,
  );
  const [warning, fault] = events.filter((event) => event.diagnosis);
  expect(warning).toMatchObject({ kind: 'warning', diagnosis: { message: summary.warnings[0].message } });
  expect(fault).toEqual({ kind: 'fault', timeUs: summary.fault.timeUs, moteId: 1, diagnosis: summary.fault });
});

it('holds the motes that a script adds and removes', async () => {
  const record = path.join(scratchFolder(), 'run.mwr');
  const script = `TIMEOUT(3000, log.testOK()); YIELD();
    var added = sim.getMoteTypes()[0].generateMote(sim);
    added.getInterfaces().getMoteID().setMoteID(7);
    added.getInterfaces().getPosition().setCoordinates(5, 6, 0);
    sim.addMote(added);
    sim.removeMote(sim.getMoteWithID(2));
    while (true) YIELD();`;
  expect(await scripted(script, { record })).toMatchObject({ verdict: 'ok' });
  const { events } = readWhole(record);
  expect(events.filter(({ kind }) => kind === 'added' || kind === 'removed')).toMatchObject([
    { kind: 'added', moteId: 7, mote: { id: 7, position: { x: 5, y: 6 }, imageName: 'beacon.sky' } },
    { kind: 'removed', moteId: 2 },
  ]);
  expect(events.find(({ moteId }) => moteId === 7).kind).toBe('added');
});

it('opens up to its last whole event, wherever it is cut', () => {
  const folder = scratchFolder();
  const start = encodePart({
    format: 'motewright-record',
    version: 1,
    header: { seed: '1', durationUs: 9, timing: 'cooja', medium: { model: 'x', settingsJson: '{"model":"x"}' } },
  });
  const texts = ['', 'short', 'x'.repeat(200), 'last'];
  const parts = texts.map((line, index) => encodePart({ events: [{ timeUs: 2 ** 40 + index, moteId: 300, line }] }));
  const whole = Buffer.concat([start, ...parts]);
  const ends = parts.map((_, index) => Buffer.concat([start, ...parts.slice(0, index + 1)]).length);
  for (let length = 1; length < start.length; length++) {
    expect(() => readBytes(folder, whole.subarray(0, length))).toThrow('cut short before its first event');
  }
  for (let length = start.length; length <= whole.length; length++) {
    const { events, record } = readBytes(folder, whole.subarray(0, length));
    expect(events.map(({ text }) => text)).toEqual(texts.filter((_, index) => ends[index] <= length));
    expect([record.isCutShort, record.ending]).toEqual([true, undefined]);
  }
});

it('gives events or a clear error for any damage', () => {
  const folder = scratchFolder();
  const sample = readFileSync(SAMPLE);
  const damage = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  let refusals = 0;
  const property = fc.property(fc.noBias(damage), (changes) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of changes) bytes[at] = byte;
    try {
      readBytes(folder, bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      refusals++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(refusals).toBeGreaterThan(10);
});

it.each([
  ['an empty file', () => Buffer.alloc(0), 'the file is empty'],
  ['an image', () => readFileSync(BEACON_IMAGE), 'it is not a record'],
  ['a later version', () => encodePart({ format: 'motewright-record', version: 2 }), 'a record of version 2'],
  ['converted line ends', () => Buffer.concat([Buffer.from('\r'), readFileSync(SAMPLE)]), 'line ends were converted'],
  ['zeros at the end', () => Buffer.concat([readFileSync(SAMPLE), Buffer.alloc(99)]), /damaged at byte \d+: no field/],
  ['a huge field', () => Buffer.concat([readFileSync(SAMPLE), Buffer.from('22ffffffff07', 'hex')]), 'limit of 64 MiB'],
])('refuses %s', (_, bytesOf, message) => {
  expect(() => readBytes(scratchFolder(), bytesOf())).toThrow(message);
});

it('reads a sample of version 1, and passes over what a later release may add', () => {
  const file = path.join(scratchFolder({ 'v1.mwr': readFileSync(SAMPLE) }), 'v1.mwr');
  // An event with only field 30, then fields 20 and 21 of the record.
  appendFileSync(file, Buffer.from('22050801f00107' + 'a2010141' + 'a80105', 'hex'));
  const { record, events } = readWhole(file);
  expect(events).toEqual(readWhole(SAMPLE).events);
  expect(record.header).toMatchObject({ seed: -7n, timing: 'cooja', motes: [{ id: 1 }, { id: 2 }, { id: 9 }] });
  expect(record.ending.summary.outcome).toBe('completed');
  const firstOf = (kind: string) => events.find((event) => event.kind === kind);
  expect(EVENT_KINDS.map(firstOf).filter(Boolean)).toMatchObject([
    { kind: 'line', timeUs: 51342, moteId: 1, text: 'Beacon on mote 1' },
    { kind: 'frame', timeUs: 555930, channel: 26, declaredLength: 43 },
    { kind: 'leds', timeUs: 500105, lit: 4 },
    { kind: 'radio', timeUs: 53260, state: 'listening' },
    { kind: 'cpu', timeUs: 34662, state: 'active' },
    { kind: 'pins', timeUs: 0, port: 1, levels: 32 },
    { kind: 'action', timeUs: 0, action: { kind: 'sensor', name: 'light', value: 0 } },
  ]);
  expect(Buffer.from(firstOf('frame').psdu).toString('latin1', 10, 27)).toBe('motewright beacon');
});

describeWithTools(['protoc'], "Google's protobuf compiler", () => {
  it('reads a record with the .proto file alone', async () => {
    const { file, events } = await recorded();
    const args = ['--decode=motewright.v1.Record', '-I', packagePath('schema'), 'record-v1.proto'];
    const { stdout } = await execa('protoc', args, { inputFile: file });
    expect(stdout.match(/^events \{/gm)).toHaveLength(events.length);
    const count = (text: string) => stdout.split(`: ${text}\n`).length - 1;
    for (const state of ['listening', 'transmitting', 'receiving', 'active', 'lpm3']) {
      const name = `${/active|lpm/.test(state) ? 'CPU' : 'RADIO'}_${state.toUpperCase()}`;
      expect(count(name)).toBeGreaterThan(0);
      expect(count(name)).toBe(events.filter((event) => event.state === state).length);
    }
    expect(stdout).toContain('line: "Beacon on mote 9"');
  });
});
