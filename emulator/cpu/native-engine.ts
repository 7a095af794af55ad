import type { Checkpoint, CompiledCode, Engine, Execute } from './engine.js';
import type { Program } from './program.js';
import type { CpuState } from './state.js';

interface NativeCpu {
  readonly execute: Execute;
}

/** Each result keeps its arguments, and what the addon made for them, for as long as it lives. */
export interface NativeAddon extends CompiledCode {
  readonly load: (table: ArrayBuffer, sources: Uint16Array, hooks: Uint8Array, counts: Uint32Array) => object;
  readonly attach: (program: object, state: ArrayBuffer) => NativeCpu;
  readonly addCheckpoint: (cpu: NativeCpu, ramStart: number, ramEnd: number) => Checkpoint;
}

/** A program's table comes to hold indices into what the addon keeps for it, so it is loaded only once. */
const loaded = new WeakMap<Program, object>();
const attached = new WeakMap<CpuState, NativeCpu>();

export function nativeEngine({ load, attach, addCheckpoint, instantiate, membersOf }: NativeAddon): Engine {
  return {
    name: 'native',
    compiledCode: { instantiate, membersOf },
    attach(state, program) {
      const native = loaded.get(program) ?? load(program.buffer, program.sources, program.hooks, program.counts.halves);
      loaded.set(program, native);
      const cpu = attach(native, state.buffer);
      attached.set(state, cpu);
      return cpu.execute;
    },
    checkpoint(state, _program, ramStart, ramEnd) {
      const cpu = attached.get(state);
      if (!cpu) throw new Error('the state is not attached');
      return addCheckpoint(cpu, ramStart, ramEnd);
    },
  };
}
