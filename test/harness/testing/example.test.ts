import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import * as yaml from 'js-yaml';
import { expect, it } from 'vitest';
import { packagePath } from '../../../harness/package-root.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';

/** A copy of the project, linked as `npm install` would link it. */
function installedProject(): string {
  const folder = scratchFolder();
  const filter = (file: string) => !/^(node_modules|build)$/.test(path.basename(file));
  cpSync(packagePath('examples/firmware-tests'), folder, { recursive: true, filter });
  mkdirSync(path.join(folder, 'node_modules/.bin'), { recursive: true });
  const links = {
    motewright: '.',
    vitest: 'node_modules/vitest',
    '.bin/motewright': 'dist/bin/motewright.js',
    '.bin/vitest': 'node_modules/vitest/vitest.mjs',
  };
  for (const [name, target] of Object.entries(links)) {
    symlinkSync(packagePath(target), path.join(folder, 'node_modules', name));
  }
  return folder;
}

describeWithTools(['clang-19', 'ld.lld-19', 'git'], 'the example project', () => {
  it('passes the tests of its workflow, whose comparison then fails a wasteful edit', async () => {
    const cwd = installedProject();
    const { steps } = yaml.load(readFileSync(path.join(cwd, '.github/workflows/firmware.yml'), 'utf8')).jobs.test;
    const env = { BASE: 'HEAD', GITHUB_STEP_SUMMARY: 'summary.md', NO_COLOR: '1', npm_config_offline: 'true' };
    const shell = (script: string) =>
      execa('bash', ['-eo', 'pipefail', '-c', script], { cwd, env, reject: false, all: true });
    const step = (name: string) => shell(steps.find((each) => each.name?.startsWith(name)).run);

    const tested = await step('Test');
    expect(tested.exitCode, tested.all).toBe(0);
    expect(tested.all).toMatch(/Tests +9 passed/);

    await shell(
      'git init -q && git add alarm.c && git -c user.name=test -c user.email=test@example.com commit -qm base',
    );
    const source = path.join(cwd, 'alarm.c');
    writeFileSync(source, readFileSync(source, 'utf8').replace('(20 * CLOCK_SECOND)', '(4 * CLOCK_SECOND)'));
    await shell('npm run build');
    const compared = await step('Compare');
    expect(compared.exitCode, compared.all).toBe(1);
    expect(readFileSync(path.join(cwd, 'summary.md'), 'utf8')).toMatch(/^### \d regressions: .*frames sent/);
  });
});
