import { execa } from 'execa';
import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { COMMAND, motewright } from '../../support/command.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { build, COMPILER, lineOf } from './programs.js';

describeWithTools(COMPILER, 'the run command', () => {
  it('shows a warning with its backtrace, and with --strict a fault and a command that replays it', async () => {
    const cwd = scratchFolder();
    copyFileSync(build('stray-access', { flags: ['-DACCESS=WORD_AT(0xb00)'] }), path.join(cwd, "it's a.sky"));
    const args = ['run', "it's a.sky", '--motes', '3', '--duration', '2s', '--seed=-5'];
    const lenient = await motewright(args, cwd);
    const strict = await motewright([...args, '--coverage', '--strict', '--out', 'out', '--pcap'], cwd);
    const [heading, ...frames] = lenient.stderr.trimEnd().split('\n');
    const { file, line } = lineOf('stray-access', 'access');
    expect([lenient.exitCode, strict.exitCode]).toEqual([0, 1]);
    expect(heading).toMatch(/^motewright: warning: mote \d at [\d.]+ s, address 0x4... in stray: read of unmapped/);
    expect(frames).toEqual(
      [`  at stray (${file}:${line}, 0x`, '  at main (', '  at reset ('].map((text) => expect.stringContaining(text)),
    );
    expect(JSON.parse(readFileSync(path.join(cwd, 'out/summary.json'), 'utf8')).fault.backtrace[0]).toMatchObject({
      file,
      line,
    });

    const replay = String.raw`motewright run 'it'\''s a.sky' --motes 3 --duration 2s --strict --seed -5`;
    const fault = [heading.replace('warning:', 'error: firmware fault:'), ...frames, `To replay it: ${replay}\n`].join(
      '\n',
    );
    expect(strict.stderr.endsWith(fault), strict.stderr).toBe(true);
    const script = `motewright() { "$NODE" "$COMMAND" "$@"; }; ${replay}`;
    const again = await execa('sh', ['-c', script], { cwd, env: { NODE: process.execPath, COMMAND }, reject: false });
    expect([again.exitCode, `${again.stderr}\n`]).toEqual([1, fault]);
  });
});
