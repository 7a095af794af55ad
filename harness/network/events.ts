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

/** Something that a mote did, waiting until every other mote has reached its time. */
export class NetworkEvent {
  /** Decides between equal times. */
  readonly order: number;

  constructor(
    readonly time: number,
    readonly precedence: Precedence,
    readonly moteIndex: number,
    sequence: number,
    readonly happen: () => void,
  ) {
    this.order = (precedence * MAX_MOTES + moteIndex) * MAX_SEQUENCE + sequence;
  }
}
