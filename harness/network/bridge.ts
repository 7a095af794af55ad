// JavaScript's side of the compiled code. native/runtime/crossing.cc is the other, and docs/compiler.md has the rules.

import type { CompiledCode } from '../../emulator/cpu/engine.js';

const enum Role {
  Method,
  Getter,
  Setter,
  Constant,
}

const ROOT = 0;

/** It stands for an instance of a compiled class, whose members are on its prototype. */
class StandIn {
  readonly #bridge: Bridge;
  readonly #handle: number;

  constructor(bridge: Bridge, handle: number) {
    this.#bridge = bridge;
    this.#handle = handle;
  }

  static describe(member: number, name: string, role: Role): PropertyDescriptor {
    function invoke(this: StandIn, ...values: unknown[]): unknown {
      return this.#bridge.invoke(this.#handle, member, ...values);
    }
    function readOnce(this: StandIn): unknown {
      const value = invoke.call(this);
      // Its constructor may have yet to set it.
      if (value !== undefined) Object.defineProperty(this, name, { value });
      return value;
    }
    if (role === Role.Method) return { value: invoke };
    return role === Role.Setter ? { set: invoke } : { get: role === Role.Constant ? readOnce : invoke };
  }
}

/** By kind. */
const standIns = new WeakMap<CompiledCode, (typeof StandIn | undefined)[]>();

/** Holds, by handle, all that a heap and JavaScript share. So V8 sees every reference, and can free both together. */
class Bridge {
  [handle: number]: unknown;
  readonly invoke: ReturnType<CompiledCode['instantiate']>;
  private readonly handles = new Map<unknown, number>();

  constructor(
    private readonly code: CompiledCode,
    readonly imports: object,
  ) {
    this.invoke = code.instantiate();
  }

  // The addon calls the rest.

  handleOf(value: unknown): number {
    return this.handles.get(value) ?? ROOT;
  }

  keep(handle: number, value: unknown): unknown {
    this.handles.set(value, handle);
    return (this[handle] = value);
  }

  drop(handle: number): void {
    this.handles.delete(this[handle]);
    this[handle] = undefined;
  }

  wrapClosure(handle: number): unknown {
    return this.keep(handle, (...values: unknown[]) => this.invoke(handle, 0, ...values));
  }

  wrapInstance(handle: number, kind: number): unknown {
    const known = standIns.get(this.code) ?? [];
    standIns.set(this.code, known);
    const OfKind = (known[kind] ??= this.defineStandIn(kind));
    return this.keep(handle, new OfKind(this, handle));
  }

  private defineStandIn(kind: number): typeof StandIn {
    class OfKind extends StandIn {}
    for (const { index, name, role } of this.code.membersOf(kind)) {
      Object.defineProperty(OfKind.prototype, name, { ...StandIn.describe(index, name, role), configurable: true });
    }
    return OfKind;
  }
}

/** The root of the compiled code, on a heap of its own. */
export function instantiate(code: CompiledCode, imports: object): unknown {
  return new Bridge(code, imports).invoke(ROOT, 0);
}
