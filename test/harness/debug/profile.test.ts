import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { probing } from '../../../harness/debug/probe.js';
import { ProfileProbe } from '../../../harness/debug/profile/profile.js';
import type { Instrument } from '../../../harness/instrument.js';
import { loadScenario, type Scenario } from '../../../harness/index.js';
import { runWith } from '../../../harness/run.js';
import { BEACON_IMAGE, motewright } from '../../support/command.js';
import { describeEachEngine, FASTEST_ENGINE } from '../../support/engines.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { build, COMPILER } from './programs.js';

/** The cycles of each chain of calls, such as "reset main spin". */
function chainsIn(text: string): Map<string, number> {
  const { shared, profiles } = JSON.parse(text);
  const nameOf = (sample: number[]) => sample.map((frame) => shared.frames[frame].name).join(' ');
  return new Map(profiles[0].samples.map((sample: number[], i: number) => [nameOf(sample), profiles[0].weights[i]]));
}

async function profile(scenario: Scenario, engine = FASTEST_ENGINE, others: Instrument[] = []) {
  const file = path.join(scratchFolder(), 'profile.json');
  let table = '';
  const probe = probing(scenario, true, () => new ProfileProbe(file, (text) => (table += text)));
  const summary = await runWith([probe, ...others], scenario, { engine: engine.name as 'ts' });
  const text = readFileSync(file, 'utf8');
  return { summary, table, text, chains: chainsIn(text) };
}

const alone = async (image: string) => ({ ...(await loadScenario(image, { durationUs: 100_000 })), maxBootDelayUs: 0 });
const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

describeWithTools(COMPILER, 'a profile', () => {
  describeEachEngine('of a program', (engine) => {
    it('gives each function the cycles of its own instructions, by caller', async () => {
      const own = new Map<string, number>();
      const stepper: Instrument = {
        start({ network }) {
          const { core, code, firmware } = network.moteOf(1);
          core.trace({
            afterInstruction(address) {
              const { name } = firmware.image.symbols.functionAt(address)!;
              own.set(name, (own.get(name) ?? 0) + code.at(address)!.cycles);
            },
          });
        },
      };
      const scenario = await alone(build('branches'));
      await runWith([stepper], scenario, {});
      const { chains, table } = await profile(scenario, engine);
      expect([...chains.keys()].sort()).toEqual([
        'on_timer',
        'reset',
        'reset main',
        'reset main handle',
        'reset main handle spin',
        'reset main spin',
      ]);
      const [handle, inHandle, inMain] = ['handle', 'handle spin', 'spin'].map((end) =>
        chains.get(`reset main ${end}`)!,
      );
      expect([chains.get('reset main'), handle, inHandle + inMain]).toEqual(
        ['main', 'handle', 'spin'].map((name) => own.get(name)),
      );
      expect(inMain / inHandle).toBeCloseTo(3, 0);
      expect(table).toMatch(
        new RegExp(`^ +${handle} +\\S+ +${handle + inHandle} +\\S+ +10 +handle \\(branches.c:\\d+\\)$`, 'm'),
      );
    });

    it('keeps threads apart', async () => {
      const { chains } = await profile(await alone(build('threads')), engine);
      const deepest = [...chains.keys()].filter((chain) => chain.endsWith('switch_stack')).sort();
      expect(deepest).toEqual(['reset main switch_stack', 'thread work work work work switch_stack']);
    });
  });

  it('names functions by address in an image without symbols', async () => {
    const [full, bare] = [await alone(build('branches')), await alone(build('branches', { form: 'hex' }))];
    const addressOf = (name: string) => `0x${full.motes[0].image.symbols.find(name)!.address.toString(16)}`;
    const expected = [...(await profile(full)).chains].map(([chain, cycles]) => [
      chain.replace(/\w+/g, addressOf),
      cycles,
    ]);
    expect([...(await profile(bare)).chains]).toEqual(expected);
  });

  it('of an endless recursion stays small, and ends at the overflow', async () => {
    const { chains, summary } = await profile(await alone(build('recursion')));
    expect(chains.size).toBeLessThan(130);
    expect(Math.abs(sum(chains.values()) - summary.motes[0].cpuCycles)).toBeLessThan(10);
  });
});

describeEachEngine('a profile of a network', (engine) => {
  it('changes no result, and accounts for every active cycle across a loss of power', async () => {
    const events = [false, true].map((on, i) => ({
      atUs: 1.5e6 + i * 1e5,
      moteId: 2,
      action: { kind: 'power' as const, on },
    }));
    const scenario = { ...(await loadScenario(BEACON_IMAGE, { motes: 2, durationUs: 2.5e6 })), events };
    const { summary, chains, text } = await profile(scenario, engine);
    expect(summary).toEqual(await runWith([], scenario, { engine: engine.name as 'ts' }));
    const active = sum(summary.motes.map(({ cpuCycles }) => cpuCycles));
    expect(Math.abs(sum(chains.values()) - active)).toBeLessThan(active / 10_000);
    expect(text).toBe((await profile(scenario)).text);
  });
});

it('--profile shows a table, and writes a sampled profile in the format of speedscope', async () => {
  const cwd = scratchFolder();
  const { exitCode, stdout } = await motewright(['run', BEACON_IMAGE, '--duration', '2s', '--profile'], cwd);
  const file = JSON.parse(readFileSync(path.join(cwd, 'profile.speedscope.json'), 'utf8'));
  const [{ endValue, samples, weights }] = file.profiles;
  expect(exitCode).toBe(0);
  expect(stdout).toContain(`\n${endValue} CPU cycles of beacon.sky on 1 mote\nown cycles`);
  expect(file).toMatchObject({
    $schema: 'https://www.speedscope.app/file-format-schema.json',
    profiles: [{ type: 'sampled', unit: 'none', startValue: 0, endValue: sum(weights) }],
  });
  expect([samples.length, Math.max(...samples.flat())]).toEqual([weights.length, file.shared.frames.length - 1]);
});
