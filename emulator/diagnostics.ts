/** Hears what firmware does wrong. `pc` is the address of the instruction. */
export interface DiagnosticSink {
  warning(pc: number, message: string): void;
  fault(pc: number, message: string): void;
}

/** Firmware that sweeps through unmapped memory would otherwise warn of every address. */
const MAX_WARNINGS = 20;
/** The words of a structure, or the rounds of an unrolled loop. */
const NEAR_BYTES = 64;

export const NO_ACCESS = -1;

export class Diagnostics {
  /** The instruction whose access is being handled, if one is. */
  pc = NO_ACCESS;
  private readonly given = new Set<string>();
  private strays: Map<string, { address: number; pcs: Set<number> }[]> | undefined = undefined;

  constructor(
    private readonly sink: DiagnosticSink,
    private readonly nextInstruction: () => number,
  ) {}

  /** A mistake that hardware tolerates. Each is reported once; `key` says which are the same. */
  warn(message: string, key = message): void {
    if (this.given.size > MAX_WARNINGS || this.given.has(key)) return;
    this.given.add(key);
    const pc = this.pc === NO_ACCESS ? this.nextInstruction() : this.pc;
    this.sink.warning(pc, this.given.size > MAX_WARNINGS ? 'further warnings are left out' : message);
  }

  /** One `kind` of stray access is one mistake while it comes from the same instruction, or goes to about the same place. */
  warnOfAccess(kind: string, address: number, message: string): void {
    if (this.given.size > MAX_WARNINGS) return;
    this.strays ??= new Map();
    const known = this.strays.get(kind) ?? [];
    const same = known.find((stray) => stray.pcs.has(this.pc) || Math.abs(stray.address - address) < NEAR_BYTES);
    same?.pcs.add(this.pc);
    if (same) return;
    this.strays.set(kind, [...known, { address, pcs: new Set<number>().add(this.pc) }]);
    this.warn(message);
  }

  fault(pc: number, message: string): void {
    this.sink.fault(pc, message);
  }
}

export function hex(value: number): string {
  return `0x${value.toString(16).padStart(4, '0')}`;
}
