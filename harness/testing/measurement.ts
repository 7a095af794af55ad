import { PacketLedger } from '../firmware/report/packet-ledger.js';
import { sum } from '../observe/energy.js';
import { type DeliveryPatterns, LineDelivery } from '../observe/line-delivery.js';
import type { NetworkObserver } from '../network/observer.js';
import type { Session } from './session.js';

export interface Delivery {
  readonly sent: number;
  readonly delivered: number;
}

/** A network's figures from one time on. */
export class Measurement {
  readonly startUs: number;
  private readonly firstLine: number;
  private readonly radioOnUs: Map<number, number>;

  constructor(private readonly session: Session) {
    this.startUs = session.nowUs;
    this.firstLine = session.history.lines.length;
    this.radioOnUs = new Map(session.scenario.motes.map(({ id }) => [id, session.network.usage(id).radio.onUs]));
  }

  /** NaN until time has passed. */
  dutyCyclePercent(moteId: number): number {
    const { network, nowUs } = this.session;
    return (100 * (network.usage(moteId).radio.onUs - (this.radioOnUs.get(moteId) ?? 0))) / (nowUs - this.startUs);
  }

  /** By the lines that match, or else by the bundled firmware's own; undefined if its root prints none. */
  delivery(patterns: DeliveryPatterns | undefined): Delivery | undefined {
    if (patterns) return this.afterHearing(new LineDelivery(patterns));
    const { network, motes } = this.session.simulation.summary();
    if (network.sent === null) return undefined;
    const ledger = this.afterHearing(new PacketLedger(motes.flatMap(({ id, sent }) => (sent === null ? [] : id))));
    const traffic = [...ledger.settle(this.session.nowUs).byMote.values()];
    return { sent: sum(traffic.map(({ sent }) => sent)), delivered: sum(traffic.map(({ delivered }) => delivered)) };
  }

  private afterHearing<Observer extends NetworkObserver>(observer: Observer): Observer {
    for (const { timeUs, moteId, text } of this.session.history.lines.slice(this.firstLine)) {
      observer.serialLine?.(timeUs, moteId, text);
    }
    return observer;
  }
}
