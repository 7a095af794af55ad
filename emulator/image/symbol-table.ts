import { countUpTo } from './search.js';
import type { ImageSymbol, Symbols } from './image.js';

export interface SymbolEntry extends ImageSymbol {
  /** A label is a symbol with no type, as assembly code and linker scripts make. */
  readonly kind: 'function' | 'object' | 'label';
  readonly isGlobal: boolean;
  /** The end of the executable section that holds the symbol, if one does. */
  readonly codeEnd: number | undefined;
}

const publicPart = ({ name, address, size }: SymbolEntry): ImageSymbol => ({ name, address, size });

/** Among names for one address, a person knows the function before the label, and `main` before `__ctors_end`. */
function prominence({ kind, isGlobal, name }: SymbolEntry): number {
  return (kind === 'label' ? 0 : 4) + (name.startsWith('__') ? 0 : 2) + (isGlobal ? 1 : 0);
}

export class SymbolTable implements Symbols {
  private readonly byName = new Map<string, ImageSymbol>();
  /** By address, the most prominent last. */
  private readonly inCode: readonly SymbolEntry[];
  private readonly objects: readonly SymbolEntry[];

  constructor(entries: readonly SymbolEntry[]) {
    // A static variable in some other file must not hide the global of the same name.
    for (const entry of entries) {
      if (entry.isGlobal || !this.byName.has(entry.name)) this.byName.set(entry.name, publicPart(entry));
    }
    this.inCode = entries
      .filter(({ codeEnd }) => codeEnd !== undefined)
      .reverse()
      .sort((a, b) => a.address - b.address || prominence(a) - prominence(b));
    this.objects = entries
      .filter(({ kind, size }) => kind === 'object' && size > 0)
      .sort((a, b) => a.address - b.address || a.size - b.size);
  }

  find(name: string): ImageSymbol | undefined {
    return this.byName.get(name);
  }

  objectAt(address: number): ImageSymbol | undefined {
    const count = countUpTo(this.objects, address, (entry) => entry.address);
    const found = count > 0 ? this.objects[count - 1] : undefined;
    return found && address < found.address + found.size ? publicPart(found) : undefined;
  }

  functionAt(address: number): ImageSymbol | undefined {
    let [nearest, sized]: (SymbolEntry | undefined)[] = [];
    for (let index = countUpTo(this.inCode, address, (entry) => entry.address); index > 0 && !sized; index--) {
      const entry = this.inCode[index - 1];
      if (address >= (entry.codeEnd ?? 0)) continue;
      nearest ??= entry;
      if (entry.size > 0) sized = entry;
    }
    if (sized && address < sized.address + sized.size) return sized.kind === 'object' ? undefined : publicPart(sized);

    // Assembly code gives no sizes: its symbol reaches to the next one, unless it is a label inside a sized function.
    if (!nearest || nearest.kind === 'object') return undefined;
    return sized && nearest.address < sized.address + sized.size ? undefined : publicPart(nearest);
  }
}
