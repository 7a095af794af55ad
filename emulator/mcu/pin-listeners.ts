export type PinListener = (high: boolean) => void;

/** Those who hear of some of a port's pins, in the order in which they came. */
export class PinListeners {
  /** A bit for each pin that has one. */
  pins = 0;
  private bits: readonly number[] = [];
  private listeners: readonly PinListener[] = [];

  add(bit: number, listener: PinListener): void {
    this.pins |= 1 << bit;
    // `push` would leave room for 16 more, on each of thousands of motes.
    this.bits = this.bits.concat(bit);
    this.listeners = this.listeners.concat(listener);
  }

  notify(changed: number, levels: number): void {
    const { bits } = this;
    for (let i = 0; i < bits.length; i++) {
      if ((changed >> bits[i]) & 1) this.listeners[i](((levels >> bits[i]) & 1) === 1);
    }
  }
}
