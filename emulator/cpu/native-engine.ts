import type { Engine } from './engine.js';
import type { Program } from './program.js';
import type { CpuState } from './state.js';

interface NativeCpu {
  readonly number: number;
}

/** Each result keeps its arguments, and what the addon made for them, for as long as it lives. */
export interface NativeAddon {
  readonly load: (table: ArrayBuffer, sources: Uint16Array, hooks: Uint8Array, counts: Uint32Array) => object;
  readonly attach: (program: object, state: ArrayBuffer) => NativeCpu;
  readonly execute: (number: number) => void;
  /** Call it once, before the other two. */
  readonly addCheckpoint: (number: number, ramStart: number, ramEnd: number) => void;
  readonly save: (number: number) => void;
  readonly restore: (number: number) => void;
}

/** A program's table comes to hold indices into what the addon keeps for it, so it is loaded only once. */
const loaded = new WeakMap<Program, object>();
const attached = new WeakMap<CpuState, NativeCpu>();

export function nativeEngine({ load, attach, execute, addCheckpoint, save, restore }: NativeAddon): Engine {
  return {
    name: 'native',
    attach(state, program) {
      const native = loaded.get(program) ?? load(program.buffer, program.sources, program.hooks, program.counts.halves);
      loaded.set(program, native);
      const cpu = attach(native, state.buffer);
      attached.set(state, cpu);
      return () => execute(cpu.number);
    },
    checkpoint(state, _program, ramStart, ramEnd) {
      const cpu = attached.get(state);
      if (!cpu) throw new Error('the state is not attached');
      addCheckpoint(cpu.number, ramStart, ramEnd);
      return { save: () => save(cpu.number), restore: () => restore(cpu.number), release: () => undefined };
    },
  };
}
