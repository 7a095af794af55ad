// A value change dump (IEEE 1364, section 18). Every signal is one wire, which is all that some viewers can show.
import { log } from '../log.js';
import { CPU_STATES, type NetworkObserver, type RadioState } from '../network/observer.js';

const PORTS = [1, 2, 3, 4, 5, 6];
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];

/** A group's wires change together, as the bits of one number. */
const GROUPS = [
  ['radio_on', 'radio_tx', 'radio_rx', 'radio_interfered'],
  CPU_STATES.map((state) => `cpu_${state}`),
  ['led_red', 'led_green', 'led_blue'],
  ...PORTS.map((port) => BITS.map((bit) => `P${port}_${bit}`)),
];

const enum Group {
  Radio,
  Cpu,
  Leds,
  FirstPort,
}

const RADIO_BITS: Record<RadioState, number> = {
  off: 0b0000,
  listening: 0b0001,
  transmitting: 0b0011,
  receiving: 0b0101,
  interfered: 0b1001,
};

const UNKNOWN = -1;
const AT_FIRST = [RADIO_BITS.off, 1 << CPU_STATES.indexOf('off'), 0, ...PORTS.map(() => UNKNOWN)];
/** The kind of event that each group follows. */
const KINDS = ['radio', 'cpu', 'leds', ...PORTS.map(() => 'pins')];

/** In letters, which no reader can take for a keyword, a time or a level. */
function codeOf(index: number): string {
  const letters = 'acdefghijklmnopqstuvwyACDEFGHIJKLMNOPQSTUVWY';
  const rest = Math.floor(index / letters.length);
  return letters[index % letters.length] + (rest > 0 ? codeOf(rest - 1) : '');
}

interface Signal {
  /** None for a group that is left out. */
  readonly codes: readonly string[];
  value: number;
}

export interface WaveformOptions {
  /** What came before this time shows only in the first values. */
  readonly fromUs?: number;
  /** Of radio, cpu, leds and pins, those to show. By default, all. */
  readonly kinds?: readonly string[];
}

export class Waveform implements NetworkObserver {
  private readonly motes = new Map<number, Signal[] | undefined>();
  private readonly fromUs: number;
  private lastUs = -1;

  constructor(
    private readonly output: { writeText(text: string): void },
    moteIds: readonly number[],
    { fromUs = 0, kinds = KINDS }: WaveformOptions = {},
  ) {
    this.fromUs = fromUs;
    output.writeText(`$version Motewright $end\n$timescale 1 us $end\n`);
    let wires = 0;
    const declare = (name: string): string => {
      const code = codeOf(wires++);
      output.writeText(`$var wire 1 ${code} ${name} $end\n`);
      return code;
    };
    for (const id of moteIds) {
      output.writeText(`$scope module mote_${id} $end\n`);
      const signals = GROUPS.map((names, group) => ({
        codes: kinds.includes(KINDS[group]) ? names.map(declare) : [],
        value: AT_FIRST[group],
      }));
      this.motes.set(id, signals);
      output.writeText('$upscope $end\n');
    }
    output.writeText('$enddefinitions $end\n');
  }

  radio(timeUs: number, moteId: number, state: RadioState): void {
    this.change(timeUs, moteId, Group.Radio, RADIO_BITS[state]);
  }

  cpu(timeUs: number, moteId: number, state: (typeof CPU_STATES)[number]): void {
    this.change(timeUs, moteId, Group.Cpu, 1 << CPU_STATES.indexOf(state));
  }

  leds(timeUs: number, moteId: number, lit: number): void {
    this.change(timeUs, moteId, Group.Leds, lit);
  }

  pins(timeUs: number, moteId: number, port: number, levels: number): void {
    if (PORTS.includes(port)) this.change(timeUs, moteId, Group.FirstPort + port - 1, levels);
  }

  /** A viewer shows nothing past the last time that the file names. */
  finish(endUs: number): void {
    this.advance(endUs);
  }

  private change(timeUs: number, moteId: number, group: number, value: number): void {
    if (!this.motes.has(moteId)) {
      log('warn', `the waveform leaves out mote ${moteId}, which a script added after its signals were listed`);
      this.motes.set(moteId, undefined);
    }
    const signal = this.motes.get(moteId)?.[group];
    if (!signal || signal.codes.length === 0 || signal.value === value) return;
    if (timeUs > this.fromUs) {
      this.advance(timeUs);
      this.writeWires(signal.codes, value, signal.value === UNKNOWN ? ~0 : signal.value ^ value);
    }
    signal.value = value;
  }

  private advance(timeUs: number): void {
    if (this.lastUs < 0) {
      this.output.writeText(`#${(this.lastUs = this.fromUs)}\n$dumpvars\n`);
      for (const signals of this.motes.values()) {
        for (const { codes, value } of signals ?? []) this.writeWires(codes, value, ~0);
      }
      this.output.writeText('$end\n');
    }
    if (timeUs > this.lastUs) this.output.writeText(`#${(this.lastUs = timeUs)}\n`);
  }

  private writeWires(codes: readonly string[], value: number, changed: number): void {
    for (let bit = 0; bit < codes.length; bit++) {
      if ((changed >> bit) & 1) this.output.writeText(`${value === UNKNOWN ? 'x' : (value >> bit) & 1}${codes[bit]}\n`);
    }
  }
}
