import ts from 'typescript';

export function programOf(files: readonly string[]): ts.Program {
  const { ScriptTarget, ModuleKind } = ts;
  const options = { strict: true, target: ScriptTarget.ES2023, module: ModuleKind.NodeNext, types: [] };
  return ts.createProgram(files, { ...options, lib: ['lib.es2023.d.ts'], useDefineForClassFields: false });
}
