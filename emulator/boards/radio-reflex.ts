import { NOT_POLLABLE, type Cc2420, type LookingAhead } from '../chips/cc2420/cc2420.js';
import { FIFO_SIZE, Strobe } from '../chips/cc2420/registers.js';
import { ENDLESS } from '../chips/cc2420/rx-fifo.js';
import { READ_RXFIFO } from '../chips/cc2420/spi.js';
import type { Cell } from '../cpu/cell.js';
import { StepKind, Stream } from '../cpu/reflex-steps.js';
import type { Reflexes } from '../cpu/reflex.js';
import type { Port } from '../mcu/port.js';
import type { SpiExchange } from '../mcu/serial-reflex.js';
import type { ListenReflex } from './listen-reflex.js';

export interface RadioWiring {
  readonly radio: () => Cc2420;
  readonly selectPort: Port;
  readonly selectBit: number;
}

/**
 * What the engine says to the radio by itself: polls of its status, and the bytes of its buffers as far as they move no
 * pin. The radio gives its answers beforehand, and hears of the bytes late.
 */
export class RadioReflex implements SpiExchange, LookingAhead {
  /** Whether no other slave is selected. */
  readonly isAlone: Cell;
  readonly follower: number;
  private readonly isPollable: Cell;
  private readonly isFlushed: Cell;
  /** 1 during an access to either buffer. */
  private readonly isInBuffer: Cell;
  private readonly streamAddress: number;
  private readonly stream: Uint8Array;
  /** The answers to that access, or to a read that may come. Each is replaced by the byte that brought it. */
  private readonly answers: Uint8Array;
  private streamed = 0;

  constructor(
    private readonly reflexes: Reflexes,
    private readonly wiring: RadioWiring,
    private readonly listens: ListenReflex,
  ) {
    const { selectPort, selectBit } = wiring;
    this.isAlone = reflexes.cell();
    this.isAlone.allow(true);
    this.isPollable = reflexes.cell();
    this.isFlushed = reflexes.cell();
    this.isInBuffer = reflexes.cell();
    const stream = reflexes.cell(Stream.Bytes + FIFO_SIZE);
    this.streamAddress = stream.address;
    this.stream = stream.view(Stream.Bytes + FIFO_SIZE);
    this.answers = this.stream.subarray(Stream.Bytes);

    this.follower = selectPort.allowQuietOutput(selectBit, this.isPollable, () => this.follow());
    const ifSelected = reflexes.add(StepKind.JumpIfWritten, 0, 1 << selectBit, 0);
    reflexes.add(StepKind.Set, this.isInBuffer.address, 0xff, 0);
    reflexes.land(ifSelected);
  }

  addSteps(byte: number, comparator: number): void {
    const { reflexes, listens } = this;
    const { selectPort, selectBit } = this.wiring;
    reflexes.gate(this.isAlone);
    reflexes.require(selectPort.levelsAre(1 << selectBit, 0));
    const ifInBuffer = reflexes.add(StepKind.JumpIf, this.isInBuffer.address, 0xff, 1);
    reflexes.gate(this.isPollable);
    const ifPoll = reflexes.add(StepKind.JumpIf, byte, 0xff, Strobe.Snop);
    const done = listens.addStrobes(byte, comparator);
    const ifRead = reflexes.add(StepKind.JumpIf, byte, 0xff, READ_RXFIFO);
    reflexes.add(StepKind.Require, byte, 0xff, Strobe.Sflushrx);
    reflexes.gate(this.isFlushed);
    const ifFlush = reflexes.jump();

    reflexes.land(ifRead);
    reflexes.add(StepKind.Set, this.isInBuffer.address, 0xff, 1);
    reflexes.land(ifPoll, ifFlush);
    reflexes.move(byte, listens.status.address);
    done.push(reflexes.jump());

    reflexes.land(ifInBuffer);
    reflexes.add(StepKind.Swap, this.streamAddress, 0, 0, byte);
    reflexes.land(...done);
  }

  pollChanged(status: number, isFlushed: boolean): void {
    this.listens.status.byte = status;
    this.isPollable.allow(status !== NOT_POLLABLE);
    this.isFlushed.allow(isFlushed);
  }

  answersChanged(isInBuffer: boolean): void {
    const count = this.wiring.radio().peek(this.answers);
    this.isInBuffer.byte = isInBuffer ? 1 : 0;
    this.stream[Stream.Length] = count === ENDLESS ? Stream.Endless : count;
    this.stream[Stream.Used] = this.streamed = 0;
  }

  private follow(): void {
    const start = this.streamed;
    const end = (this.streamed = this.stream[Stream.Used]);
    if (end > start) this.wiring.radio().catchUp(this.answers, start, end);
    this.wiring.radio().assumeInBuffer(this.isInBuffer.byte === 1);
    this.listens.follow();
  }
}
