import { countAt } from './counter.js';
import { writeMultiplier } from './multiplier.js';
import { Access, Hook, Layout, Slot, type CpuState } from './state.js';

/** Each says whether a reflex has dealt with the access. */
export interface AccessReflexes {
  takesRead(address: number): boolean;
  takesWrite(address: number, value: number): boolean;
}

/** Memory as the CPU sees it, special addresses included, at the state's present cycle count. */
export class HookedMemory {
  /** The address of the instruction, for the log. */
  pc = 0;

  constructor(
    private readonly state: CpuState,
    private readonly hooks: Uint8Array,
    private readonly reflexes?: AccessReflexes,
  ) {}

  /** A word's address must be even. */
  load(address: number, isByte: boolean): number {
    const { state, hooks } = this;
    if (address >= hooks.length) {
      this.log(address | (isByte ? Access.IsByte : 0), 0);
      return 0;
    }
    const hook = hooks[address];
    if (hook & Hook.Mirror) return this.load(address + state.slots[Slot.MirrorOffset], isByte);
    if (hook & (Hook.Counter0 | Hook.Counter1)) {
      state.words[address >> 1] = countAt(state.wide, hook & Hook.Counter0 ? 0 : 1, state.cycles);
    }
    const value = isByte ? state.bytes[address] : state.words[address >> 1];
    if (hook & Hook.Read && !this.reflexes?.takesRead(address)) this.log(address | (isByte ? Access.IsByte : 0), value);
    return value;
  }

  store(address: number, value: number, isByte: boolean): void {
    const { state, hooks } = this;
    const hook = address < hooks.length ? hooks[address] : Hook.Write;
    if (hook & Hook.Mirror) this.store(address + state.slots[Slot.MirrorOffset], value, isByte);
    else if (hook & Hook.Write) this.write(address, value, isByte);
    else if (hook & Hook.Multiplier) writeMultiplier(state, address, value);
    else this.storePlainly(address, value, isByte);
  }

  private storePlainly(address: number, value: number, isByte: boolean): void {
    const { state } = this;
    if (isByte) state.bytes[address] = value;
    else state.words[address >> 1] = value;
    state.markChanged(address, 1);
  }

  private write(address: number, value: number, isByte: boolean): void {
    if (this.reflexes?.takesWrite(address, value)) return;
    this.log(address | Access.IsWrite | (isByte ? Access.IsByte : 0), value);
  }

  private log(target: number, value: number): void {
    const { slots } = this.state;
    const at = Layout.Accesses / 4 + slots[Slot.AccessCount]++ * Access.Fields;
    slots[at + Access.Target] = target;
    slots[at + Access.Value] = value;
    slots[at + Access.Pc] = this.pc;
  }
}
