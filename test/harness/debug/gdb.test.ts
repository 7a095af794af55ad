import { execa } from 'execa';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { RadioMode } from '../../../emulator/chips/cc2420/air.js';
import { GdbServer } from '../../../harness/debug/gdb/server.js';
import { loadScenario, type RunOptions, type Scenario } from '../../../harness/index.js';
import { runWith } from '../../../harness/run.js';
import type { Controls } from '../../../harness/simulation.js';
import { assemble } from '../../support/assembler.js';
import { BEACON_IMAGE, motewright } from '../../support/command.js';
import { Dice } from '../../support/dice.js';
import { describeEachEngine } from '../../support/engines.js';
import { extended } from '../../support/extended-assembler.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { GdbClient } from './gdb-client.js';
import { build, COMPILER } from './programs.js';

const hex = (value: number) => value.toString(16);

async function debug(scenario: Scenario, options: RunOptions = {}, moteId = 1) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const server = await GdbServer.listen(moteId, 0, controller.signal);
  const { port } = server;
  let controls: Controls;
  const ending = runWith([server, { start: (given) => void (controls = given) }], scenario, {
    ...options,
    signal: controller.signal,
  });
  return { gdb: await GdbClient.connect(port), ending, port, controller, network: () => controls.network };
}

async function debugProgram(
  source: string,
  { engine = undefined as string | undefined, board = 'sky', us = 1e6 } = {},
) {
  const image = assemble(extended(`mov #0x3000, sp\nmov #WDTPW | WDTHOLD, &WDTCTL\n${source}`));
  const scenario = await loadScenario(BEACON_IMAGE, { durationUs: us });
  const motes = [{ ...scenario.motes[0], image, board: board as 'sky', patches: [] }];
  const session = await debug({ ...scenario, motes, maxBootDelayUs: 0 }, { engine: engine as 'ts' });
  return { ...session, at: (label: string) => image.labels[label] };
}

const COUNTER = 'loop: inc &0x1200\nread: mov &0x1200, r5\nnext: jmp loop';

describeEachEngine('a debugger', (engine) => {
  const start = (source: string, board?: string) => debugProgram(source, { engine: engine.name, board });

  it('starts at the reset, steps, and stops at a breakpoint in code that is hot', async () => {
    const { gdb, at } = await start(
      'mov #5000, r4\nwarm: call #work\ndec r4\njnz warm\nhot: call #work\nwork: inc r6\nlast: ret',
    );
    expect([await gdb.ask('?'), await gdb.register(0)]).toEqual(['T05', 0x4000]);
    expect([await gdb.ask('s'), await gdb.register(0), await gdb.register(1)]).toEqual(['T05', 0x4004, 0x3000]);
    for (const packet of [`Z0,${hex(at('hot'))},2`, 'c', `Z1,${hex(at('last'))},2`, 'c']) await gdb.ask(packet);
    expect([await gdb.register(0), await gdb.register(6)]).toEqual([at('last'), 5001]);
  });

  it.each([
    ['2,1200,2', 'T05watch:1200;', ['write', 'change', 'end']],
    ['3,1201,1', 'T05rwatch:1201;', ['change', 'read', 'compare']],
    ['4,2ffe,2', 'T05awatch:2ffe;', ['push', 'pop', 'call']],
  ])('stops after each access to the watchpoint %s', async (point, reply, labels) => {
    const { gdb, at } = await start(`
      mov #0x1200, r4
      mov #0, &0x1202
      mov #0, 0(r4)
      write: add #1, &0x1200
      change: mov.b @r4+, r5
      mov.b @r4+, r5
      read: cmp #1, -2(r4)
      compare: push r4
      push: pop r4
      pop: call #call
      call: mov #5, &0x300
      end: jmp end`);
    expect(await gdb.ask(`Z${point}`)).toBe('OK');
    for (const label of labels) expect([await gdb.ask('c'), await gdb.register(0)]).toEqual([reply, at(label)]);
    expect([await gdb.ask(`z${point}`), await gdb.ask('c')]).toEqual(['OK', 'W00']);
  });

  it('steps from sleep into a handler, and passes a breakpoint that the CPU only sleeps at', async () => {
    const { gdb, at } = await start(`
      mov #100, &TACCR0
      mov #CCIE, &TACCTL0
      mov #TASSEL_1 | MC_1, &TACTL
      sleep: bis #GIE | CPUOFF, sr
      awake: jmp sleep
      handler: inc r5
      cmp #3, r5
      jne done
      bic #CPUOFF, 0(sp)
      done: reti
      .vector 6, handler`);
    for (const packet of [`Z0,${hex(at('sleep'))},2`, 'c', `Z0,${hex(at('awake'))},2`, 's', 's']) await gdb.ask(packet);
    expect([await gdb.register(0), await gdb.ask('m170,2')]).toEqual([at('handler'), '6400']);
    await gdb.ask('c');
    expect([await gdb.register(0), await gdb.register(5)]).toEqual([at('awake'), 3]);
  });

  it('changes registers, RAM and code that has run', async () => {
    const { gdb, at } = await start(COUNTER);
    for (const packet of [`Z0,${hex(at('next'))},2`, 'c']) await gdb.ask(packet);
    // INC becomes INCD, and the X packet holds an escaped "#".
    for (const packet of [`M${hex(at('loop'))},1:a2`, 'X1200,2:}\x03\x01', 'P6=3412'])
      expect(await gdb.ask(packet)).toBe('OK');
    await gdb.ask('c');
    expect([await gdb.register(5), await gdb.register(6), await gdb.ask('m1200,2')]).toEqual([0x125, 0x1234, '2501']);
  });

  it("gives GDB a Z1's 20 bits, and keeps them from a client that has 16", async () => {
    const { gdb } = await start('mova #0x12345, r5\nend: jmp end', 'z1');
    for (let i = 0; i < 3; i++) await gdb.ask('s');
    const narrow = await gdb.ask('g');
    expect([narrow.length, await gdb.ask(`G${narrow}`)]).toEqual([64, 'OK']);
    await gdb.ask('qSupported:multiprocess+;swbreak+');
    expect([(await gdb.ask('g')).length, await gdb.register(5)]).toEqual([128, 0x12345]);
  });
});

it.each([
  ['without a script', undefined],
  ['with a script that acts', 'while (true) { YIELD(); write(mote, "x"); log.log(time + "\\n"); }'],
])('leaves a network to end as it would have, %s', async (_, script) => {
  const yaml = {
    version: 1,
    moteTypes: { node: { app: 'beacon', settings: { period: '2s' } } },
    motes: [1, 2, 3].map((x) => ({ position: [15 * x, 0] })),
    duration: '6s',
    script: script && 'a.js',
  };
  const cwd = scratchFolder({ 'a.yaml': JSON.stringify(yaml), 'a.js': script ?? '' });
  const scenario = await loadScenario(path.join(cwd, 'a.yaml'));
  const plain = await runWith([], scenario, { out: path.join(cwd, 'plain'), pcap: true });
  const { gdb, ending, network } = await debug(scenario, { out: path.join(cwd, 'debugged'), pcap: true });
  // The driver polls the radio's SFD pin, in P4IN, during a frame. Mote 1 is let go after it has sent a few.
  const dice = new Dice(1);
  for (let stopsOnAir = 0; stopsOnAir < 20;) {
    for (const packet of ['Z3,1c,1', 'c', 'z3,1c,1', 'm0,200']) expect(await gdb.ask(packet)).toMatch(/^[^WE]/);
    if (network().stationOf(1).mode === RadioMode.Transmit) stopsOnAir++;
    for (const packet of dice.pick([['s'], ['s', 's'], ['Z2,77,1', 'c', 'z2,77,1']])) await gdb.ask(packet);
  }
  gdb.socket.destroy();
  expect(await ending).toEqual(plain);
  for (const name of ['serial.log', 'radio.pcap', ...(script ? ['COOJA.testlog'] : [])]) {
    const [expected, found] = ['plain', 'debugged'].map((out) => readFileSync(path.join(cwd, out, name), 'latin1'));
    expect(found).toBe(expected);
  }
});

it('stops on Ctrl-C, lets another client attach after a detach, and ends the run on a kill', async () => {
  const { gdb, ending, port } = await debugProgram(COUNTER, { us: 1e12 });
  gdb.send('c');
  gdb.socket.write('\x03');
  expect(await gdb.reply()).toBe('T02');
  await once((await GdbClient.connect(port)).socket, 'close');
  expect(await gdb.ask('D')).toBe('OK');
  const next = await GdbClient.connect(port);
  expect(await next.register(1)).toBe(0x3000);
  next.send('k');
  expect((await ending).outcome).toBe('interrupted');
});

it('waits on after a connection that says nothing, resets on request, and ends on a signal', async () => {
  const { gdb: silent, ending, port, controller } = await debugProgram(COUNTER);
  silent.socket.destroy();
  const gdb = await GdbClient.connect(port);
  expect([await gdb.ask('s'), await gdb.register(0)]).toEqual(['T05', 0x4004]);
  expect([await gdb.ask('R00'), await gdb.register(0)]).toEqual(['OK', 0x4000]);
  controller.abort();
  expect((await ending).outcome).toBe('interrupted');
});

it('shows the debugger a mote at its fault', async () => {
  const { gdb, ending, at } = await debugProgram('mov #7, r5\nbad: .word 0');
  expect([await gdb.ask('c'), await gdb.register(0), await gdb.register(5)]).toEqual(['T0b', at('bad'), 7]);
  expect([await gdb.ask('C0b'), (await ending).outcome]).toEqual(['W01', 'fault']);
});

it('refuses bad packets, and goes on', async () => {
  const { gdb } = await debugProgram(COUNTER);
  gdb.socket.write('$g#00');
  await gdb.take(/^-/);
  const replies = {
    E16: ['m', 'mzz,1', 'M1200,2:00', 'M1200,1:0g', 'G00', 'p10', 'P10=0000', 'Z0,4000'],
    E0e: ['m10000,2', 'mffffffffffffffffff,2', 'M120,2:0000', 'M38ff,2:0101', 'Z0,10000,2'],
    '': ['vMustReplyEmpty', 'Z7,0,2', 'qXfer:features:read:target.xml:0,fff', ''],
  };
  for (const [reply, packets] of Object.entries(replies)) {
    for (const packet of packets) expect(await gdb.ask(packet), packet).toBe(reply);
  }
  expect([await gdb.ask('m38ff,1'), await gdb.ask('mfffe,ffffffff')]).toEqual(['00', '0040']);
  gdb.socket.write('-');
  expect(await gdb.reply()).toBe('0040');
});

it('refuses a port that is taken, and a mote that there is not', async () => {
  const { port } = await debugProgram(COUNTER);
  const refusal = async (value: string) => {
    const { exitCode, stderr } = await motewright(['run', BEACON_IMAGE, '--gdb', value], scratchFolder());
    return `${exitCode} ${stderr}`;
  };
  expect(await refusal(String(port))).toMatch(/^2 .*--gdb: port \d+ cannot be served: address already in use/);
  expect(await refusal('9:0')).toMatch(/^2 .*--gdb: no mote has the id 9/);
});

describeWithTools([...COMPILER, 'mspdebug'], 'mspdebug', () => {
  it('debugs a mote of a run that then ends as an undisturbed one does', async () => {
    const [image, cwd] = [build('branches'), scratchFolder()];
    const args = ['run', image, '--motes', '2', '--duration', '2s'];
    const run = motewright([...args, '--gdb', '2:0'], cwd);
    onTestFinished(() => void run.kill());
    const [, port] = /mote 2 waits for a debugger at 127\.0\.0\.1:(\d+)/.exec(
      await once(run.stderr, 'data').then(String),
    )!;
    const commands = [`sym import ${image}`, 'setbreak spin', 'run', 'step', 'delbreak', 'setwatch_w total', 'run'];
    const { stdout } = await execa('mspdebug', ['-n', 'gdbc', '-d', `127.0.0.1:${port}`, ...commands, 'md total 2']);
    expect(stdout.match(/^\w+(\+0x\w+)?:$/gm)!.filter((place) => /^(spin|handle)/.test(place))).toEqual(
      expect.arrayContaining(['spin:', expect.stringMatching(/^spin\+/), expect.stringMatching(/^handle\+/)]),
    );
    expect(stdout).toMatch(/R12: 00064[^]*: 02 00 +\|/);
    expect(await run).toMatchObject({ exitCode: 0, stdout: (await motewright(args, cwd)).stdout });
  });
});
