import { NOT_POLLABLE, type Cc2420 } from '../chips/cc2420/cc2420.js';
import { FIFO_SIZE } from '../chips/cc2420/registers.js';
import { ENDLESS } from '../chips/cc2420/rx-fifo.js';
import { READ_RXFIFO } from '../chips/cc2420/spi.js';
import { StepKind, type Cell, type Reflexes, type Step } from '../cpu/reflex.js';
import type { Port } from '../mcu/port.js';
import type { SpiExchange } from '../mcu/serial-reflex.js';
import type { ListenReflex } from './listen-reflex.js';

export interface RadioWiring {
  readonly radio: () => Cc2420;
  readonly selectPort: Port;
  readonly selectBit: number;
}

interface Steps {
  readonly isSelected: Step;
  readonly isPollable: Step;
  readonly isHarmless: Step;
  readonly hasAnswers: Step;
  readonly swap: Step;
}

/**
 * What the engine says to the radio by itself: polls of its status, and the bytes of its buffers as far as they move no
 * pin. The radio gives its answers beforehand, and hears of the bytes late.
 */
export class RadioReflex implements SpiExchange {
  private readonly status: Cell;
  /** 1 during an access to either buffer. */
  private readonly isInBuffer: Cell;
  /** The answers to that access, or to a read that may come. Each is replaced by the byte that brought it. */
  private readonly stream: Cell;
  private streamed = 0;
  private steps: Steps | undefined = undefined;
  private allowSelect: ((allowed: boolean) => void) | undefined = undefined;

  constructor(
    private readonly reflexes: Reflexes,
    private readonly wiring: RadioWiring,
    private readonly listens: ListenReflex,
  ) {
    this.status = reflexes.cell();
    this.isInBuffer = reflexes.cell();
    this.stream = reflexes.cell(FIFO_SIZE);
  }

  addSteps(byte: number, comparator: number): void {
    const { reflexes } = this;
    const answerWithStatus = (): unknown => reflexes.add(StepKind.Move, byte, 0).link(this.status.address);
    const isSelected = reflexes.add(StepKind.Require, 0, 0, 1);
    const ifInBuffer = reflexes.add(StepKind.JumpIf, this.isInBuffer.address, 0xff, 1);
    const isPollable = reflexes.add(StepKind.Require, 0, 0, 1);
    const done = this.listens.addStrobes(byte, this.status.address, comparator);
    const ifRead = reflexes.add(StepKind.JumpIf, byte, 0xff, READ_RXFIFO);
    const isHarmless = reflexes.add(StepKind.Require, byte, 0, 1);
    answerWithStatus();
    done.push(reflexes.jump());

    ifRead.link(reflexes.add(StepKind.Set, this.isInBuffer.address, 0xff, 1).index);
    answerWithStatus();
    done.push(reflexes.jump());

    const hasAnswers = reflexes.add(StepKind.Require, 0, 0, 1);
    ifInBuffer.link(hasAnswers.index);
    const swap = reflexes.add(StepKind.Swap, this.stream.address, 0).link(byte);
    for (const jump of done) jump.link(reflexes.nextStep);
    this.steps = { isSelected, isPollable, isHarmless, hasAnswers, swap };
  }

  /** Call once the serial port has added its steps. */
  addOtherReflexes(): void {
    const { reflexes } = this;
    const { selectPort, selectBit } = this.wiring;
    this.listens.addStages(this.status.address);
    this.allowSelect = selectPort.allowQuietOutput(selectBit, () => this.followAccess());
    const ifSelected = reflexes.add(StepKind.JumpIfWritten, 0, 1 << selectBit, 0);
    reflexes.add(StepKind.Set, this.isInBuffer.address, 0xff, 0);
    ifSelected.link(reflexes.nextStep);
    this.setAlone(true);
  }

  /** Whether no other slave is selected. */
  setAlone(isAlone: boolean): void {
    const { address, mask, value } = this.wiring.selectPort.levelsAre(1 << this.wiring.selectBit, 0);
    if (isAlone) this.steps?.isSelected.update(mask, value, address);
    else this.steps?.isSelected.forbid();
  }

  pollChanged(status: number, idleBits: number): void {
    const isPollable = status !== NOT_POLLABLE;
    this.status.byte[0] = status;
    this.steps?.isPollable.update(0, isPollable ? 0 : 1);
    this.steps?.isHarmless.update(0xff & ~idleBits, 0);
    this.allowSelect?.(isPollable);
  }

  answersChanged(isInBuffer: boolean): void {
    const count = this.wiring.radio().peek(this.stream.byte);
    this.isInBuffer.byte[0] = isInBuffer ? 1 : 0;
    this.steps?.hasAnswers.update(0, count === 0 ? 1 : 0);
    this.steps?.swap.update(0, count === ENDLESS ? 0 : count);
    this.streamed = 0;
  }

  follow(): void {
    const start = this.streamed;
    const end = (this.streamed = this.steps?.swap.mask ?? 0);
    if (end > start) this.wiring.radio().catchUp(this.stream.byte, start, end);
    this.followAccess();
    this.listens.follow();
  }

  private followAccess(): void {
    this.wiring.radio().assumeInBuffer(this.isInBuffer.byte[0] === 1);
  }
}
