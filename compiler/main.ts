// Writes the network's parts as C++ to the file that is named.

import { writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { compile } from './compile.js';
import { Unsupported } from './source.js';

function programOf(configFile: string): ts.Program {
  const onUnRecoverableConfigFileDiagnostic = ({ messageText }: ts.Diagnostic): void => {
    throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
  };
  const config = ts.getParsedCommandLineOfConfigFile(
    configFile,
    {},
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic },
  );
  return ts.createProgram(config?.fileNames ?? [], config?.options ?? {});
}

try {
  const [root, imports] = ['parts.ts', 'uncompiled.ts'].map((file) => path.resolve('harness/network', file));
  writeFileSync(process.argv[2], compile(programOf('tsconfig.json'), { root, imports }));
} catch (error) {
  if (!(error instanceof Unsupported)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
