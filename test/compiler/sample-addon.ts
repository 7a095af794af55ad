import { execaSync } from 'execa';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { compile } from '../../compiler/compile.js';
import type { CompiledCode } from '../../emulator/cpu/engine.js';
import { packagePath } from '../../harness/package-root.js';
import { programOf } from './program.js';

const EXPORTS = `
Napi::Object init(Napi::Env env, Napi::Object exports) {
  exports.Set("instantiate", Napi::Function::New(env, runtime::instantiate));
  exports.Set("membersOf", Napi::Function::New(env, runtime::membersOf));
  return exports;
}
NODE_API_MODULE(sample, init)`;

/** Builds sample/ with the runtime, under every sanitizer that this process can load. */
export function buildSample(): CompiledCode {
  const [root, imports, user] = ['root', 'imports', 'user'].map((name) =>
    packagePath(`test/compiler/sample/${name}.ts`),
  );
  const runtime = packagePath('native/runtime');
  const includes = readdirSync(runtime).flatMap((file) => (file.endsWith('.cc') ? `#include "${file}"` : []));
  const cwd = mkdtempSync(path.join(tmpdir(), 'motewright-'));
  try {
    const compiled = compile(programOf([root, user]), { root, imports });
    writeFileSync(path.join(cwd, 'sample.cc'), [...includes, compiled, EXPORTS].join('\n'));
    const folders = [
      runtime,
      ...['node-addon-api', 'node-api-headers/include'].map((name) => packagePath(`node_modules/${name}`)),
    ];
    const sanitizers = `undefined,float-cast-overflow${process.env.LD_PRELOAD?.includes('libasan') ? ',address' : ''}`;
    const flags = `-std=c++17 -shared -fPIC -w -fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-rtti`.split(' ');
    const defines = ['-DNAPI_VERSION=8', '-DNAPI_DISABLE_CPP_EXCEPTIONS', ...folders.map((folder) => `-I${folder}`)];
    execaSync('g++', [...flags, ...defines, 'sample.cc', '-o', 'sample.node'], { cwd, env: { LD_PRELOAD: '' } });
    const module = { exports: {} };
    process.dlopen(module, path.join(cwd, 'sample.node'));
    return module.exports as CompiledCode;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
