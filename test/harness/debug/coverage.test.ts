import { execa } from 'execa';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { coverageProbe } from '../../../harness/debug/coverage/coverage.js';
import { probing } from '../../../harness/debug/probe.js';
import { loadScenario } from '../../../harness/index.js';
import { runWith } from '../../../harness/run.js';
import { BEACON_IMAGE, motewright } from '../../support/command.js';
import { describeEachEngine } from '../../support/engines.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { build, COMPILER, lineOf } from './programs.js';

async function cover(image: string, engine?: string, { motes = 1, strict = false } = {}) {
  const file = path.join(scratchFolder(), 'coverage.info');
  const scenario = { ...(await loadScenario(image, { motes, durationUs: 1.2e6 })), strict };
  const options = { engine: engine as 'ts' | undefined };
  const summary = await runWith([probing(scenario, true, coverageProbe(scenario, file))], scenario, options);
  expect(summary).toEqual(await runWith([], scenario, options));
  return readFileSync(file, 'utf8');
}

/** The counts that entries of one kind give for the line with a comment. */
function countsAt(lcov: string, kind: 'DA' | 'BRDA', name: string, comment: string): string[] {
  const { file, line } = lineOf(name, comment);
  const record = lcov.split('end_of_record').find((text) => text.includes(`SF:${file}\n`))!;
  return [...record.matchAll(new RegExp(`^${kind}:${line},.*?([^,]+)$`, 'gm'))].map(([, count]) => count);
}

describeWithTools(COMPILER, 'coverage', () => {
  describeEachEngine('of a program', (engine) => {
    it.each(['-O0', '-Os'])('counts lines, branches and functions over all motes: %s', async (level) => {
      const lcov = await cover(build('branches', { flags: [level] }), engine.name, { motes: 2 });
      const comments = ['never called', 'never true', 'never taken', 'odd rounds', 'every round', 'inlined twice'];
      const runs = comments.flatMap((comment) => countsAt(lcov, 'DA', 'branches', comment));
      expect(runs).toEqual(['0', '20', '0', '10', '20', '22']);
      expect(countsAt(lcov, 'BRDA', 'branches', 'never true').sort()).toEqual(['0', '20']);
      expect(countsAt(lcov, 'BRDA', 'branches', 'true by turns')).toEqual(['10', '10']);
      for (const entry of ['0,recover', '20,handle', '22,count', '2,main']) expect(lcov).toContain(`FNDA:${entry}\n`);
    });

    it('ends at a fault, though motes have run past it', async () => {
      const image = build('stray-access', { flags: ['-DACCESS=WORD_AT(0xb00)'] });
      const lcov = await cover(image, engine.name, { motes: 20, strict: true });
      expect(countsAt(lcov, 'DA', 'stray-access', 'access')).toEqual(['1']);
    });
  });

  it('finds sources beside an image that was built elsewhere, and leaves out the rest', async () => {
    const source = lineOf('branches', 'once').file;
    const cwd = scratchFolder({ 'checkout/programs/branches.c': readFileSync(source), 'checkout/build/keep': '' });
    const flags = [`-fdebug-prefix-map=${path.dirname(source)}=/another/machine/programs`];
    copyFileSync(build('branches', { flags }), path.join(cwd, 'checkout/build/a.sky'));
    const lcov = await cover(path.join(cwd, 'checkout/build/a.sky'));
    expect(lcov.match(/^SF:.*/gm)).toEqual([`SF:${cwd}/checkout/programs/branches.c`]);
  });

  it('does not replace a file of another kind', async () => {
    const cwd = scratchFolder({ 'sim.yaml': 'motes: 1' });
    const { exitCode, stderr } = await motewright(['run', build('branches'), '--coverage', 'sim.yaml'], cwd);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('sim.yaml: it is not an lcov file')]);
  });
});

describeWithTools([...COMPILER, 'genhtml'], 'genhtml', () => {
  it('accepts the file, and shows a branch that is never taken as not run', async () => {
    const cwd = scratchFolder();
    const run = await motewright(['run', build('branches'), '--duration', '2s', '--out', 'out', '--coverage'], cwd);
    expect([run.exitCode, run.stderr]).toEqual([0, expect.stringMatching(/^motewright: \d+ of \d+ lines ran: .*\n$/)]);
    const { stderr } = await execa('genhtml', ['--branch-coverage', '-o', 'html', 'out/coverage.info'], { cwd });
    expect(stderr).toBe('');
    const rows = readFileSync(path.join(cwd, 'html/programs/branches.c.gcov.html'), 'utf8').split('\n');
    expect(rows.find((row) => row.includes('/* never taken */'))).toMatch(/lineNoCov|tlaUNC/);
    expect(rows.find((row) => row.includes('/* odd rounds */'))).toMatch(/lineCov|tlaGNC/);
  });
});

it('refuses an image without source lines, before it writes anything', async () => {
  const cwd = scratchFolder();
  const { exitCode, stderr } = await motewright(['run', BEACON_IMAGE, '--coverage', '--out', 'out'], cwd);
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/beacon\.sky: it has no source lines.* with -g/)]);
  expect(existsSync(path.join(cwd, 'out'))).toBe(false);
});
