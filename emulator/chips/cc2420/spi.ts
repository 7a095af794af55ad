import { Ram, Reg, type Strobe } from './registers.js';

/** The chip behind the serial interface. */
export interface SpiTarget {
  readonly status: number;
  strobe(strobe: Strobe): void;
  readRegister(register: Reg): number;
  writeRegister(register: Reg, value: number): void;
  readRam(address: number): number;
  writeRam(address: number, value: number): void;
  readRxFifo(): number;
  writeRxFifo(value: number): void;
  writeTxFifo(value: number): void;
}

const enum Command {
  Ram = 0x80,
  Read = 0x40,
  Register = 0x3f,
  /** In a RAM access's second byte. */
  RamReadOnly = 0x20,
}

export const READ_RXFIFO = Command.Read | Reg.Rxfifo;

const enum Phase {
  Command,
  HighByte,
  LowByte,
  RamBank,
  RamData,
  Fifo,
}

/** Turns the bytes between two edges of CSn into accesses (SWRS041 13). */
export class SpiDecoder {
  private phase = Phase.Command;
  private address = 0;
  private isRead = false;
  private held = 0;

  constructor(private readonly target: SpiTarget) {}

  get awaitsCommand(): boolean {
    return this.phase === Phase.Command;
  }

  get readsRxFifo(): boolean {
    return this.phase === Phase.Fifo && this.address === Reg.Rxfifo && this.isRead;
  }

  get writesTxFifo(): boolean {
    return this.phase === Phase.Fifo && this.address === Reg.Txfifo && !this.isRead;
  }

  /** For a read of the receive buffer that has begun or ended unheard. */
  assumeReading(isReading: boolean): void {
    this.phase = isReading ? Phase.Fifo : Phase.Command;
    this.address = Reg.Rxfifo;
    this.isRead = true;
  }

  /** CSn has gone high. */
  end(): void {
    // Only the upper half of a register may be written, by stopping there.
    if (this.phase === Phase.LowByte && !this.isRead) {
      this.target.writeRegister(this.address, (this.held << 8) | (this.target.readRegister(this.address) & 0xff));
    }
    this.phase = Phase.Command;
  }

  exchange(byte: number): number {
    const { target } = this;
    switch (this.phase) {
      case Phase.Command:
        return this.command(byte);
      case Phase.Fifo:
        return this.fifo(byte);
      case Phase.HighByte:
        this.phase = Phase.LowByte;
        this.held = this.isRead ? target.readRegister(this.address) : byte;
        return this.isRead ? this.held >> 8 : 0;
      case Phase.LowByte:
        this.phase = Phase.Command;
        if (this.isRead) return this.held & 0xff;
        target.writeRegister(this.address, (this.held << 8) | byte);
        return 0;
      case Phase.RamBank:
        this.phase = Phase.RamData;
        this.address |= (byte & 0xc0) << 1;
        this.isRead = (byte & Command.RamReadOnly) !== 0;
        return 0;
      case Phase.RamData:
        return this.ram(byte);
    }
  }

  private command(byte: number): number {
    const { status } = this.target;
    this.isRead = (byte & Command.Read) !== 0;
    this.address = byte & (byte & Command.Ram ? 0x7f : Command.Register);
    if (byte & Command.Ram) this.phase = Phase.RamBank;
    else if (this.address >= Reg.Txfifo) this.phase = Phase.Fifo;
    else if (this.address >= Reg.Main) this.phase = Phase.HighByte;
    else this.target.strobe(this.address);
    return status;
  }

  private fifo(byte: number): number {
    const { target } = this;
    if (this.address === Reg.Rxfifo && this.isRead) return target.readRxFifo();
    const { status } = target;
    if (this.address === Reg.Rxfifo) target.writeRxFifo(byte);
    else if (!this.isRead) target.writeTxFifo(byte);
    return status;
  }

  private ram(byte: number): number {
    const { address } = this;
    if (address >= Ram.Size) return 0;
    this.address++;
    const before = this.target.readRam(address);
    if (!this.isRead) this.target.writeRam(address, byte);
    return before;
  }
}
