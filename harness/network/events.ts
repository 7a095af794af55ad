/** Events at the same time run in this order, then by mote, then as the mote made them. */
export const enum Precedence {
  FrameEnd,
  FrameStart,
  /** Anything else that a mote does. */
  Mote,
  /** A script's own timer. */
  Outside,
}

const MAX_MOTES = 2 ** 17;
const MAX_SEQUENCE = 2 ** 34;

/** Decides between equal times. */
export const orderOf = (precedence: Precedence, moteIndex: number, sequence: number): number =>
  (precedence * MAX_MOTES + moteIndex) * MAX_SEQUENCE + sequence;

/** Something that a mote did, waiting until every other mote has reached its time. */
export class NetworkEvent {
  readonly order: number;

  constructor(
    readonly time: number,
    readonly precedence: Precedence,
    readonly moteIndex: number,
    sequence: number,
    readonly happen: () => void,
  ) {
    this.order = orderOf(precedence, moteIndex, sequence);
  }
}
