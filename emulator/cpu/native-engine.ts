import type { Engine } from './engine.js';
import type { Program } from './program.js';

/** Each result keeps its arguments, and what the addon made for them, for as long as it lives. */
export interface NativeAddon {
  readonly load: (table: ArrayBuffer, sources: Uint16Array, hooks: Uint8Array, counts: Uint32Array) => object;
  readonly attach: (program: object, state: ArrayBuffer) => { readonly number: number };
  readonly execute: (number: number) => void;
}

/** A program's table comes to hold indices into what the addon keeps for it, so it is loaded only once. */
const loaded = new WeakMap<Program, object>();

export function nativeEngine({ load, attach, execute }: NativeAddon): Engine {
  return {
    name: 'native',
    attach(state, program) {
      const native = loaded.get(program) ?? load(program.buffer, program.sources, program.hooks, program.counts.halves);
      loaded.set(program, native);
      const cpu = attach(native, state.buffer);
      return () => execute(cpu.number);
    },
  };
}
