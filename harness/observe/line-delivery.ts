import type { NetworkObserver } from '../network/observer.js';

/** Text is looked for anywhere in a line. */
export type LinePattern = string | RegExp;

/** The match and its groups. A global or sticky expression keeps no state from one line to the next. */
export function matchLine(pattern: LinePattern, text: string): string[] | undefined {
  if (typeof pattern === 'string') return text.includes(pattern) ? [pattern] : undefined;
  pattern.lastIndex = 0;
  return pattern.exec(text) ?? undefined;
}

export interface DeliveryPatterns {
  readonly sent: LinePattern;
  readonly received: LinePattern;
}

/** Delivery for any firmware that prints a line for each packet that it sends, and one for each that arrives. */
export class LineDelivery implements NetworkObserver {
  sent = 0;
  delivered = 0;

  constructor(private readonly patterns: DeliveryPatterns) {}

  serialLine(_timeUs: number, _moteId: number, text: string): void {
    if (matchLine(this.patterns.sent, text)) this.sent++;
    if (matchLine(this.patterns.received, text)) this.delivered++;
  }
}
