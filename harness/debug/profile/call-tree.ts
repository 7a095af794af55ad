import type { Symbols } from '../../../emulator/image/image.js';

/** A function. In an image without symbols, whatever is called is one. */
export interface Routine {
  readonly address: number;
  readonly name: string | undefined;
}

/** Calls any deeper, as in a long recursion, count as made at this depth. */
const MAX_DEPTH = 128;

/** A routine, as reached by one chain of calls. */
export class CallNode {
  /** In the routine itself. */
  cycles = 0;
  calls = 0;
  readonly callees = new Map<Routine, CallNode>();
  private readonly depth: number;

  constructor(
    readonly routine: Routine,
    readonly caller?: CallNode,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
  }

  callee(routine: Routine): CallNode {
    let node = this.callees.get(routine);
    if (node) return node;
    if (this.depth === MAX_DEPTH) return this.sibling(routine);
    this.callees.set(routine, (node = new CallNode(routine, this)));
    return node;
  }

  sibling(routine: Routine): CallNode {
    return routine === this.routine ? this : (this.caller ?? this).callee(routine);
  }
}

/** The calls of all motes that run one image. The reset and each interrupt handler hang from its root. */
export class CallTree {
  readonly root = new CallNode({ address: 0, name: undefined });
  private readonly byEntry = new Map<number, Routine>();
  private readonly byAddress = new Map<number, Routine | null>();

  constructor(private readonly symbols: Symbols) {}

  /** Null where no symbol tells. */
  routineAround(address: number): Routine | null {
    let routine = this.byAddress.get(address);
    if (routine !== undefined) return routine;
    const symbol = this.symbols.functionAt(address);
    routine = symbol ? this.intern(symbol.address, symbol.name) : null;
    this.byAddress.set(address, routine);
    return routine;
  }

  routineEnteredAt(address: number): Routine {
    return this.routineAround(address) ?? this.intern(address, undefined);
  }

  private intern(address: number, name: string | undefined): Routine {
    const routine = this.byEntry.get(address) ?? { address, name };
    this.byEntry.set(address, routine);
    return routine;
  }
}

/** Each chain of calls, from the outermost on, with callees in order of address. */
export function* chainsOf(node: CallNode, callers: readonly CallNode[] = []): Generator<readonly CallNode[]> {
  for (const callee of [...node.callees.values()].sort((a, b) => a.routine.address - b.routine.address)) {
    const chain = [...callers, callee];
    yield chain;
    yield* chainsOf(callee, chain);
  }
}
