// The shape of the data that describes one microcontroller.

export interface AddressRange {
  readonly start: number;
  /** The first address past it. */
  readonly end: number;
}

export interface MemoryMap {
  /** The address space that is backed by storage. */
  readonly size: number;
  readonly ram: AddressRange;
  /** A second view of the start of RAM. */
  readonly mirror: AddressRange;
  readonly information: AddressRange;
  readonly flash: AddressRange;
}

export interface Pin {
  readonly port: number;
  readonly bit: number;
}

export interface PortConfig {
  readonly address: number;
  /** PxREN. */
  readonly resistors?: number;
  /** Only the ports that can interrupt have one. */
  readonly vector?: number;
}

export interface TimerConfig {
  readonly name: string;
  readonly control: number;
  readonly vectorRegister: number;
  /** What the vector register reads for an overflow. */
  readonly overflowCode: number;
  readonly firstVector: number;
  readonly otherVector: number;
  /** Timer_B has a counter of variable length and compare latches. */
  readonly isTimerB: boolean;
  /** For each capture channel, its inputs A and B. */
  readonly inputs: readonly (readonly [CaptureInput, CaptureInput])[];
}

export type CaptureInput = Pin | 'aclk' | 'none';

/** A bit of the special function registers. `register` is the number of its pair in the chip's `sfrs`. */
export interface SfrBit {
  readonly register: number;
  readonly mask: number;
  readonly vector: number;
}

export interface UsartConfig {
  readonly name: string;
  readonly address: number;
  readonly receive: SfrBit;
  readonly transmit: SfrBit;
}

export interface UsciConfig extends UsartConfig {
  /** UCBxI2COA, and then UCBxI2CSA. A USCI_A has none. */
  readonly i2cAddresses?: number;
}

export interface DcoConfig {
  /** Cooja's frequency at the highest setting. */
  readonly maxLinearHz: number;
  readonly ranges?: {
    /** By RSEL, with DCOx = 3. */
    readonly middleKHz: readonly number[];
    /** From one value of DCOx to the next. */
    readonly tapRatio: number;
    readonly atReset: number;
  };
}

export interface DmaConfig {
  readonly vector: number;
  /** The address of each channel's control register. */
  readonly channels: readonly number[];
  /** Whether it has 20-bit addresses and DMAIV. */
  readonly isWide: boolean;
}

export interface FlashConfig {
  /** In bytes. */
  readonly informationSegment: number;
  /** Whether the top segment of information memory has a lock of its own. */
  readonly hasLockA: boolean;
  /** In periods of the timing generator. */
  readonly periods: Readonly<
    Record<'word' | 'blockFirst' | 'blockNext' | 'blockEnd' | 'segmentErase' | 'massErase', number>
  >;
}

/** Vectors are numbered from the lowest priority. The highest is the reset, and the next the NMI. */
export interface Chip {
  readonly name: string;
  readonly memory: MemoryMap;
  readonly cpu: 'msp430' | 'msp430x';
  readonly vectorCount: number;
  readonly watchdogVector: number;
  readonly dco: DcoConfig;
  /** The oscillator that can stand in for the crystal, on a chip that has BCSCTL3. */
  readonly vloHz?: number;
  /** The addresses of each pair of special function registers. */
  readonly sfrs: readonly { readonly enables: number; readonly flags: number }[];
  /** P1 first. */
  readonly ports: readonly PortConfig[];
  readonly timers: readonly [TimerConfig, TimerConfig];
  readonly adcVector: number;
  readonly dma: DmaConfig;
  readonly flash: FlashConfig;
}

export function contains(range: AddressRange, address: number): boolean {
  return address >= range.start && address < range.end;
}

export function isFlash(map: MemoryMap, address: number): boolean {
  return contains(map.flash, address) || contains(map.information, address);
}

/** Where the byte of this address is kept, which differs only in the mirror of RAM. */
export function storedAt(map: MemoryMap, address: number): number {
  return contains(map.mirror, address) ? address - map.mirror.start + map.ram.start : address;
}
