import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { compareBuilds, makeBaseline } from '../../../harness/compare/compare.js';
import { REPORTS } from '../../../harness/compare/reports.js';
import { packagePath } from '../../../harness/package-root.js';
import { BEACON_IMAGE, motewright } from '../../support/command.js';
import { ECHO_HEX } from '../../support/echo-firmware.js';
import { hexProgram, SLEEPER_HEX, STOP_WATCHDOG } from '../../support/image-files.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { SAVED_FORMS } from '../../support/saved-forms.js';
import { scratchFolder } from '../../support/scratch.js';
import { buildEdited } from './edited-firmware.mjs';

const SCENARIO = `
version: 1
duration: 2s
moteTypes: { mine: { image: sleeper.hex }, other: { image: other.hex } }
motes: [{ type: mine, position: [0, 0] }, { type: other, position: [10, 0] }]
events: [{ at: 1500ms, mote: 1, serial: hello }]
`;

function project() {
  const folder = scratchFolder({
    's.yaml': SCENARIO,
    'sleeper.hex': SLEEPER_HEX,
    'other.hex': SLEEPER_HEX,
    'echo.hex': ECHO_HEX,
    'illegal.hex': hexProgram(...STOP_WATCHDOG, 0x0000),
    // Sleeps in LPM0 with the watchdog running.
    'stuck.hex': hexProgram(0xd032, 0x0010, 0x3fff),
  });
  const at = (name: string) => path.resolve(folder, name);
  const optionsOf = ({ scenario, ...conditions } = {}, more = {}) => ({
    conditions: { scenario: scenario && at(scenario), ...conditions },
    workers: 1,
    ...more,
  });
  return {
    folder,
    at,
    compare: (before, after, conditions?, more?) => compareBuilds(at(before), at(after), optionsOf(conditions, more)),
    save: (image, file, conditions?) => makeBaseline(at(image), optionsOf(conditions, { save: at(file) })),
  };
}

const BRIEFLY = { durationUs: 2e6 };
const measureOf = ({ measures }, name: string) => measures.find((measure) => measure.name === name);

describe('the command', () => {
  it('exits 0 for a build against itself, with the same bytes from any number of jobs', async () => {
    const args = [
      'compare',
      BEACON_IMAGE,
      BEACON_IMAGE,
      '--motes',
      '2',
      '--duration',
      '6s',
      '--set',
      'period=2s',
      '--seeds',
      '2',
    ];
    const strictly = ['--threshold', 'energy=0', '--sent', '^sent', '--received', '^heard', '--format', 'json'];
    const [one, two] = await Promise.all(
      ['1', '2'].map((jobs) => motewright([...args, ...strictly, '--jobs', jobs], scratchFolder())),
    );
    expect(one).toMatchObject({ exitCode: 0, stderr: '', stdout: two.stdout });
    const report = JSON.parse(one.stdout);
    expect(report).toMatchObject({ version: 1, regressions: [], serial: null, seeds: ['1', '2'], motes: 2 });
    for (const name of ['flash', 'ram', 'stack', 'duty-cycle', 'cpu', 'energy', 'frames', 'delivery']) {
      expect(measureOf(report, name).old, name).toBeGreaterThan(0);
      expect(measureOf(report, name), name).toMatchObject({ change: 0, verdict: 'ok' });
    }
  });

  it('exits 1, names the measure and writes each format', async () => {
    const { folder, at } = project();
    const args = ['compare', 'sleeper.hex', 'echo.hex', '--duration', '2s', '--jobs', '1', '--out', 'reports'];
    const { exitCode, stdout } = await motewright(args, folder);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^Regression: CPU time went from [\d.e-]+% to [\d.]+%; worst on seed \d$/m);
    expect(stdout).toMatch(/line 1 of mote 1, on seed 1:\n {2}old {2}\(it prints no more\)\n {2}new .* up\n/);
    expect(stdout).toMatch(/npx motewright run echo\.hex --seed \d --duration 2s\n$/);
    expect(readdirSync(at('reports'))).toEqual(['compare.json', 'compare.md', 'compare.txt', 'compare.xml']);
    expect(readFileSync(at('reports/compare.txt'), 'utf8')).toBe(stdout);
  });

  it('exits 2 for bad input', async () => {
    const { exitCode, stderr } = await motewright(['compare', 'sleeper.hex'], project().folder);
    expect({ exitCode, stderr }).toEqual({ exitCode: 2, stderr: expect.stringContaining('give two builds') });
  });
});

describe('a comparison', () => {
  it('takes a fault or a reset for a regression, and a cure for none', async () => {
    const { compare } = project();
    const faulty = await compare('sleeper.hex', 'illegal.hex', BRIEFLY);
    expect(faulty.regressions).toEqual(['faults']);
    expect(measureOf(faulty, 'faults').detail).toContain('0x4006');
    expect((await compare('illegal.hex', 'sleeper.hex', BRIEFLY)).regressions).toEqual([]);
    expect((await compare('sleeper.hex', 'stuck.hex', BRIEFLY)).regressions).toContain('resets');
  });

  it("puts the builds on the scenario's motes of one type", async () => {
    const { compare } = project();
    const { serial, replay } = await compare('sleeper.hex', 'echo.hex', { scenario: 's.yaml' });
    expect(serial.line).toMatchObject({ moteId: 1, new: { text: 'up' } });
    expect(replay).toMatch(/--firmware mine=\S*echo\.hex$/);
    const named = await compare('sleeper.hex', 'echo.hex', { scenario: 's.yaml', types: ['other'] });
    expect(named.serial.line.moteId).toBe(2);
    await expect(compare('illegal.hex', 'echo.hex', { scenario: 's.yaml' })).rejects.toThrow('say with --type');
  });
});

describe('a baseline', () => {
  it('stands for its image, which may be gone, in a folder that has moved', async () => {
    const { compare, save, at, folder } = project();
    copyFileSync(at('sleeper.hex'), at('old.hex'));
    const conditions = { scenario: 's.yaml', types: ['mine'] };
    const direct = await compare('old.hex', 'echo.hex', conditions);
    await save('old.hex', 'ci/base.json', conditions);
    rmSync(at('old.hex'));
    const moved = path.join(scratchFolder(), 'moved');
    renameSync(folder, moved);
    const { measures, serial, regressions } = await compare(`${moved}/ci/base.json`, `${moved}/echo.hex`);
    expect(regressions).toContain('cpu');
    expect(direct).toMatchObject({ measures, serial });
  });

  it('of version 1 is still read, however it was saved', async () => {
    const { compare, at } = project();
    const text = readFileSync(packagePath('test/harness/compare/baseline-v1.json'), 'utf8');
    for (const [form, saved] of [['as it is', (same) => same], ...SAVED_FORMS]) {
      writeFileSync(at('base.json'), saved(text));
      const { regressions, serial, seeds } = await compare('base.json', 'echo.hex');
      expect({ regressions, serial, seeds }, form).toEqual({ regressions: [], serial: null, seeds: ['1', '2'] });
    }
  });

  it('is refused for another network, another seed or another version, or if damaged', async () => {
    const { compare, save, at } = project();
    await save('sleeper.hex', 'base.json', { scenario: 's.yaml' });
    const text = readFileSync(at('base.json'), 'utf8');
    const refusal = (...rest) => compare('base.json', 'sleeper.hex', ...rest).catch(({ message }) => message);
    expect(await refusal({ durationUs: 1e6 })).toContain('made with another --duration');
    expect(await refusal({}, { seedCount: 6 })).toContain('has seeds 1 to 5, and not 6');
    writeFileSync(at('s.yaml'), SCENARIO.replace('[10, 0]', '[11, 0]'));
    expect(await refusal()).toContain('made with another scenario');
    for (const [damaged, message] of [
      [text.replace('"version": 1', '"version": 2'), 'a baseline of version 2'],
      [text.replace('"seed": "2"', '"seed": 2'), 'damaged at trials[1].seed'],
      [text.slice(0, 300), 'not valid JSON'],
      ['{}', 'it is not a baseline'],
    ]) {
      writeFileSync(at('base.json'), damaged);
      expect(await refusal()).toContain(message);
    }
  });

  it('replaces no file of another kind, nor one that its build regresses against', async () => {
    const { compare, save, at } = project();
    await expect(save('echo.hex', 'sleeper.hex', BRIEFLY)).rejects.toThrow('it is not a baseline');
    await save('sleeper.hex', 'base.json', BRIEFLY);
    const text = readFileSync(at('base.json'), 'utf8');
    const { notes } = await compare('base.json', 'echo.hex', {}, { save: at('base.json') });
    expect(notes.at(-1)).toContain('is not replaced');
    expect(readFileSync(at('base.json'), 'utf8')).toBe(text);
  });
});

describe('text from a mote or a name', () => {
  const TEXT = '</failure>&"```\x1b[2J';
  async function hostile() {
    const comparison = await project().compare('sleeper.hex', 'echo.hex', BRIEFLY);
    const line = { ...comparison.serial.line, new: { timeUs: 1, text: TEXT } };
    return { ...comparison, new: { ...comparison.new, file: TEXT, name: TEXT }, serial: { seed: '1', line } };
  }

  it('stays text in a table and in Markdown', async () => {
    const comparison = await hostile();
    expect(REPORTS.table.format(comparison)).not.toContain('\x1b');
    const markdown = REPORTS.markdown.format(comparison);
    expect(markdown).toMatch(/^### 2 regressions: CPU time, energy\n/);
    expect(markdown).toMatch(/ against ```` <\/failure>&"```\S+ ```` \(new\)/);
    expect(markdown).toMatch(/\n````\nold .*\nnew .*<\/failure>.*\n````\n/);
  });

  describeWithTools(['xmllint'], 'in JUnit XML', () => {
    it('is read back by libxml2, with a failure for each regression', async () => {
      const input = REPORTS.junit.format(await hostile());
      const query = async (xpath: string) => (await execa('xmllint', ['--xpath', xpath, '-'], { input })).stdout;
      expect(await query('//testcase[failure]/@name')).toBe(' name="CPU time"\n name="energy"');
      expect(await query('string(//testcase/@classname)')).toContain('</failure>&"```');
      const agrees = (count: string, element: string) => `//testsuite/@${count} = count(//${element})`;
      const counts = [agrees('tests', 'testcase'), agrees('failures', 'failure'), agrees('skipped', 'skipped')];
      expect(await query(counts.join(' and '))).toBe('true');
    });
  });
});

// measure.mjs does the same with the bundled network, on many sets of seeds.
describeWithTools(['clang-19', 'ld.lld-19'], 'edits of the RPL firmware', () => {
  it('fail if they double the check rate or break forwarding, and pass if harmless', async () => {
    const { folder, at, compare, save } = project();
    const motes = '[{ position: [0, 0] }, { position: [40, 0] }, { position: [80, 0] }]';
    writeFileSync(at('line.yaml'), `{ version: 1, duration: 3m, moteTypes: { rpl: { of: mrhof } }, motes: ${motes} }`);
    await save(packagePath('firmware/images/mrhof.sky'), 'base.json', { scenario: 'line.yaml' });
    const judged = async (edit: string) => compare('base.json', await buildEdited(edit, folder));
    expect((await judged('doubled-check-rate')).regressions).toContain('duty-cycle');
    expect((await judged('broken-forwarder')).regressions).toContain('delivery');
    const { regressions, serial } = await judged('harmless');
    expect(regressions).toEqual([]);
    expect(serial.line.new.text).toContain('is up and running');
  });
});
