import { chmodSync } from 'node:fs';
import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { Wide } from '../../../emulator/cpu/state.js';
import { examine } from '../../../harness/doctor/examine.js';
import { motewright } from '../../support/command.js';
import { describeWithNativeEngine } from '../../support/engines.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';

// In this process alone, the native engine loses count of cycles, as a miscompiled one might.
vi.mock('../../../emulator/cpu/native-engine.js', async (original) => {
  const { nativeEngine } = await original();
  const attachWith = (engine) => (state, program) => {
    const execute = engine.attach(state, program);
    const wide = new Float64Array(state.buffer, 0, Wide.Cycles + 1);
    return () => {
      execute();
      wide[Wide.Cycles]++;
    };
  };
  return { nativeEngine: (addon) => ({ ...nativeEngine(addon), attach: attachWith(nativeEngine(addon)) }) };
});

describeWithNativeEngine('with the addon', () => {
  it('says that runs use it, and has nothing to build', async () => {
    const cwd = scratchFolder();
    const { exitCode, stdout, stderr } = await motewright(['doctor', '--build'], cwd, { PATH: cwd });
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
    expect(stdout).toMatch(/ok +native +gave the same figures\n.*\nRuns use the native engine\.\n$/s);
  });

  it('notices an engine that gives other figures', async () => {
    const { text, isSound } = await examine();
    expect(isSound).toBe(false);
    expect(text).toMatch(/wrong +native +gave different figures/);
  });
});

it('says what a bare machine lacks, and how to get it', async () => {
  const cwd = scratchFolder();
  const { exitCode, stdout } = await motewright(['doctor'], cwd, { PATH: cwd, MOTEWRIGHT_ADDON: 'absent.node' });
  expect(exitCode).toBe(0);
  const missing = [...stdout.matchAll(/^ {2}missing +(.+?) {2}/gm)].map(([, subject]) => subject);
  expect(missing).toEqual(['native', 'CMake', 'C++ compiler', 'make', 'clang and lld', 'Slurm']);
  expect(stdout).toMatch(
    /unset MOTEWRIGHT_ADDON.*install cmake.*install (clang-19|llvm@19).*slower TypeScript engine/s,
  );
});

it('builds nothing that MOTEWRIGHT_ADDON would hide', async () => {
  const { exitCode, stderr } = await motewright(['doctor', '--build'], scratchFolder(), { MOTEWRIGHT_ADDON: 'a.node' });
  expect(exitCode).toBe(2);
  expect(stderr).toContain('a.node is missing: unset MOTEWRIGHT_ADDON');
});

describeWithTools(['clang-19', 'ld.lld-19'], 'with the firmware tools', () => {
  it('finds them', async () => {
    const { stdout } = await motewright(['doctor'], scratchFolder());
    expect(stdout).toMatch(/ok +clang +.*version 19.*\n +ok +lld +.*LLD 19/);
  });

  it('is not content with a clang that lacks the MSP430', async () => {
    const cwd = scratchFolder({ clang: '#!/bin/sh\n[ "$1" = --version ] && echo "Apple clang"\n' });
    chmodSync(path.join(cwd, 'clang'), 0o755);
    const { stdout } = await motewright(['doctor'], cwd, { MOTEWRIGHT_CLANG: './clang' });
    expect(stdout).toMatch(/missing +clang +Apple clang cannot compile for the MSP430/);
  });
});
