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
  private readonly inCode: readonly SymbolEntry[];
  private readonly objects: readonly SymbolEntry[];

  constructor(entries: readonly SymbolEntry[]) {
    // A static variable in some other file must not hide the global of the same name.
    for (const entry of entries) {
      if (entry.isGlobal || !this.byName.has(entry.name)) this.byName.set(entry.name, publicPart(entry));
    }
    this.inCode = entries.filter(({ codeEnd }) => codeEnd !== undefined);
    this.objects = entries.filter(({ kind, size }) => kind === 'object' && size > 0);
  }

  find(name: string): ImageSymbol | undefined {
    return this.byName.get(name);
  }

  objectAt(address: number): ImageSymbol | undefined {
    const found = this.objects.find((entry) => entry.address <= address && address < entry.address + entry.size);
    return found && publicPart(found);
  }

  functionAt(address: number): ImageSymbol | undefined {
    const before = this.inCode
      .filter((entry) => entry.address <= address && address < (entry.codeEnd ?? 0))
      .sort((a, b) => b.address - a.address || prominence(b) - prominence(a));
    const sized = before.find(({ size }) => size > 0);
    if (sized && address < sized.address + sized.size) return sized.kind === 'object' ? undefined : publicPart(sized);

    // Assembly code gives no sizes: its symbol reaches to the next one, unless it is a label inside a sized function.
    const nearest = before.at(0);
    if (!nearest || nearest.kind === 'object') return undefined;
    return sized && nearest.address < sized.address + sized.size ? undefined : publicPart(nearest);
  }
}
