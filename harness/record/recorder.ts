import path from 'node:path';
import type { Instrument } from '../instrument.js';
import { usableRange } from '../network/media/create.js';
import { CPU_STATES, type NetworkObserver, RADIO_STATES } from '../network/observer.js';
import { OutputFile } from '../observe/output-file.js';
import type { RunSummary } from '../observe/summary.js';
import { imageHash } from '../observe/image-hash.js';
import { sourceOf } from '../scenario/images.js';
import type { MoteAction, Scenario, ScenarioMote } from '../scenario/scenario.js';
import type { Controls } from '../simulation.js';
import type { EventKind } from './events.js';
import { RECORD_FORMAT } from './signature.js';
import { encodePart, VERSION, type WireAction, type WireEvent, type WireHeader, type WireMote } from './wire.js';

/** Few enough to be collected young. */
const BATCH_EVENTS = 512;

function wireMote({ id, typeName, board, position, image }: ScenarioMote): WireMote {
  const imageName = path.basename(sourceOf(image)?.file ?? '');
  return { id, type: typeName, board, position, imageName, imageSha256: imageHash(image) };
}

function wireHeader({ seed, durationUs, timing, medium, motes }: Scenario, kinds: readonly EventKind[]): WireHeader {
  return {
    seed: String(seed),
    durationUs,
    timing: timing.name,
    medium: {
      model: medium.model,
      transmitRange: usableRange(medium),
      interferenceRange: 'interferenceRange' in medium ? medium.interferenceRange : 0,
      settingsJson: JSON.stringify(medium),
    },
    motes: motes.map(wireMote),
    kinds,
  };
}

function wireAction(action: MoteAction): WireAction {
  switch (action.kind) {
    case 'serial':
      return { serial: new Uint8Array(action.bytes) };
    case 'button':
      return { button: action.pressed };
    case 'move':
      return { move: action.position };
    case 'power':
      return { power: action.on };
    case 'sensor':
      return { sensor: action };
    case 'link':
      return { link: action };
    case 'write':
      return { write: action };
  }
}

/** Streams a run's events of some kinds to a file. */
export class Recorder implements Instrument {
  readonly observers: NetworkObserver[];
  private readonly output: OutputFile;
  private readonly batch: WireEvent[] = [];
  private controls!: Controls;

  constructor(
    file: string,
    private readonly scenario: Scenario,
    private readonly kinds: readonly EventKind[],
  ) {
    this.output = new OutputFile(file);
    const listeners = this.listeners();
    // The network does not even look for what no one hears.
    this.observers = kinds.flatMap((kind) => listeners[kind] ?? []);
  }

  start(controls: Controls): void {
    this.controls = controls;
    const header = wireHeader(this.scenario, this.kinds);
    this.output.writeBytes(encodePart({ format: RECORD_FORMAT, version: VERSION, header }));
    this.output.flush();
    controls.watchMotes((mote, isPresent) => {
      if (!this.kinds.includes(isPresent ? 'added' : 'removed')) return;
      const what = isPresent ? { added: wireMote(mote) } : { removed: true };
      this.add({ timeUs: controls.network.nowUs, moteId: mote.id, ...what });
    });
  }

  flush(): void {
    this.writeBatch();
    this.output.flush();
  }

  finish(summary: RunSummary): void {
    const { fault } = summary;
    if (fault && this.kinds.includes('fault')) {
      this.add({ timeUs: fault.timeUs, moteId: fault.moteId, fault: JSON.stringify(fault) });
    }
    this.writeBatch();
    const ending = { summaryJson: JSON.stringify(summary), powerTracker: this.controls.powerTracker() };
    this.output.writeBytes(encodePart({ ending }));
    this.output.flush();
  }

  close(): void {
    this.output.close();
  }

  private listeners(): Partial<Record<EventKind, NetworkObserver>> {
    return {
      line: { serialLine: (timeUs, moteId, line) => this.add({ timeUs, moteId, line }) },
      frame: {
        frame: (timeUs, moteId, psdu, declaredLength, channel) =>
          this.add({ timeUs, moteId, frame: { psdu: psdu.slice(), declaredLength, channel } }),
      },
      leds: { leds: (timeUs, moteId, leds) => this.add({ timeUs, moteId, leds }) },
      radio: { radio: (timeUs, moteId, state) => this.add({ timeUs, moteId, radio: RADIO_STATES.indexOf(state) }) },
      cpu: { cpu: (timeUs, moteId, state) => this.add({ timeUs, moteId, cpu: CPU_STATES.indexOf(state) }) },
      pins: { pins: (timeUs, moteId, port, levels) => this.add({ timeUs, moteId, pins: (port << 8) | levels }) },
      action: { action: (timeUs, moteId, action) => this.add({ timeUs, moteId, action: wireAction(action) }) },
      warning: {
        warning: (found) => this.add({ timeUs: found.timeUs, moteId: found.moteId, warning: JSON.stringify(found) }),
      },
    };
  }

  private add(event: WireEvent): void {
    if (this.batch.push(event) === BATCH_EVENTS) this.writeBatch();
  }

  private writeBatch(): void {
    this.output.writeBytes(encodePart({ events: this.batch }));
    this.batch.length = 0;
  }
}
