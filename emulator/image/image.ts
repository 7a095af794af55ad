/** Bytes that the programmer writes at one address. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface ImageSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
}

export interface Symbols {
  find(name: string): ImageSymbol | undefined;
  /** The function whose code holds `address`. */
  functionAt(address: number): ImageSymbol | undefined;
  /** The variable or constant that holds `address`. */
  objectAt(address: number): ImageSymbol | undefined;
}

/** Addresses from `start` up to, but not including, `end`, as the program uses them when it runs. */
export interface ImageSection {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly isCode: boolean;
}

/** DWARF or STABS, unread. */
export interface DebugSection {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isDeflated: boolean;
}

/** Motes that are given the same object share its decoded instructions. */
export interface FirmwareImage {
  /** At their load addresses: initialised variables lie in flash, for the start-up code to copy. */
  readonly segments: readonly Segment[];
  readonly symbols: Symbols;
  /** Those that take up memory. The list is empty for a file that names none, such as Intel HEX. */
  readonly sections?: readonly ImageSection[];
  readonly debugSections?: readonly DebugSection[];
  /** Whether the file says that it was compiled for that CPU. */
  readonly isForMsp430x?: boolean;
  /** For one that was built from a user's C files: where those lie. */
  readonly sourceFolders?: readonly string[];
}
