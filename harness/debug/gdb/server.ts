import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { Register } from '../../../emulator/cpu/state.js';
import { InputError, reasonOf } from '../../errors.js';
import type { Instrument } from '../../instrument.js';
import { log } from '../../log.js';
import type { RunSummary } from '../../observe/summary.js';
import type { Controls } from '../../simulation.js';
import { describeDiagnosis, describeInFull } from '../diagnosis.js';
import { Connection } from './connection.js';
import { toHex } from './packets.js';
import { Reply, Requests } from './requests.js';
import { type Stop, Stops } from './stops.js';
import { Target } from './target.js';

const LOOPBACK = '127.0.0.1';

/** Stop replies, by GDB's numbers for SIGINT, SIGTRAP and SIGSEGV. */
const enum Stopped {
  Interrupted = 'T02',
  Trapped = 'T05',
  Faulted = 'T0b',
}

interface Client {
  readonly connection: Connection;
  readonly requests: Requests;
  /** It has let the mote go, and waits to hear why it stops. */
  isWaiting: boolean;
}

/** Serves one mote to one debugger at a time. While the mote is stopped, so is the run. */
export class GdbServer implements Instrument {
  endsRun = false;
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  /** One that came before the motes were built, or before the last had been seen to leave. */
  private arrived: Connection | undefined;
  private client: Client | undefined;
  private hasHadClient = false;
  private stopReply: string = Stopped.Trapped;
  private hasFaulted = false;
  private wake: (() => void) | undefined;
  private controls!: Controls;
  private target!: Target;
  private stops!: Stops;

  private constructor(
    private readonly moteId: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    signal?.addEventListener('abort', () => this.wake?.());
  }

  static async listen(moteId: number, port: number, signal?: AbortSignal): Promise<GdbServer> {
    const gdb = new GdbServer(moteId, signal);
    try {
      await once(gdb.server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const reason = `port ${port} cannot be served: ${reasonOf(error)}; choose another, where 0 is any free one`;
      throw new InputError(reason, { file: '--gdb' });
    }
    // Until the run starts, an error elsewhere must still end the process.
    gdb.server.unref();
    return gdb;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  start(controls: Controls): void {
    const { moteId, port } = this;
    const mote = controls.network.moteOf(moteId);
    this.controls = controls;
    this.target = new Target(mote);
    this.stops = new Stops(mote, (stop) => this.pause(stop));
    this.stops.arm('reset');
    mote.core.trace({ afterFault: () => (this.hasFaulted = true) });
    this.server.ref();
    log('info', `mote ${moteId} waits for a debugger at ${LOOPBACK}:${port}`, { moteId, port });
  }

  async afterStep(): Promise<void> {
    const { network } = this.controls;
    if (network.fault) return;
    if (!network.isPaused) {
      this.changeClient();
      const { client } = this;
      // A stop that the network has yet to reach, or the first one, is on its way.
      if (!client || network.isPausing || this.stops.awaitsReset) return;
      if (client.isWaiting && !client.connection.wantsStop) return;
      this.stopReply = Stopped.Interrupted;
    }
    await this.serve();
    network.resume();
  }

  async finish({ fault, outcome, script }: RunSummary): Promise<void> {
    if (fault && this.client?.isWaiting) {
      if (fault.moteId === this.moteId && this.hasFaulted) {
        log('info', `the debugger has stopped at a fault, and ends the run by going on: ${describeDiagnosis(fault)}`);
        this.stopReply = Stopped.Faulted;
        await this.serve();
      }
      if (this.client?.requests.isGdb)
        this.client.connection.send(`O${toHex(`firmware fault: ${describeInFull(fault)}\n`)}`);
    }
    const hasFailed = outcome === 'fault' || script?.verdict === 'failed';
    if (this.client?.isWaiting) this.client.connection.send(hasFailed ? 'W01' : 'W00');
  }

  close(): void {
    this.server.close();
    this.client?.connection.close();
    this.arrived?.close();
  }

  private accept(socket: Socket): void {
    const present = this.arrived ?? this.client?.connection;
    if (present?.hasSpoken && !present.isClosed) return void socket.destroy();
    present?.close();
    this.arrived = new Connection(socket, () => this.wake?.());
    this.wake?.();
  }

  private changeClient(): void {
    if (this.client?.connection.isClosed) {
      this.client = undefined;
      if (this.hasHadClient) this.stops.clear();
    }
    if (this.client || !this.arrived) return;
    this.client = { connection: this.arrived, requests: new Requests(this.target, this.stops), isWaiting: false };
    this.arrived = undefined;
  }

  private pause({ watchpoint }: Stop): void {
    const { network } = this.controls;
    if (network.isPausing) return;
    this.stopReply = Stopped.Trapped + (watchpoint ? `${watchpoint.kind}:${watchpoint.start.toString(16)};` : '');
    network.pauseAfter(this.moteId);
  }

  /** Returns when the run is to go on, or to end. */
  private async serve(): Promise<void> {
    if (this.client?.isWaiting) {
      this.client.isWaiting = false;
      this.client.connection.send(this.stopReply);
    }
    while (!this.signal?.aborted) {
      const { client } = this;
      // Those of a client that has left may hold its last word.
      const packet = client?.connection.packets.shift();
      if (client && packet !== undefined) {
        this.hasHadClient = true;
        if (this.obey(client, packet)) return;
        continue;
      }
      if (client) client.connection.wantsStop = false;
      this.changeClient();
      if (!this.client && this.hasHadClient) return;
      if (this.client === client) await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Returns whether the packet lets the run go on. */
  private obey(client: Client, packet: string): boolean {
    const { connection } = client;
    // A signal means nothing to a mote.
    const motion = /^(?:[cs]|[CS][\da-f]{2};?)([\da-f]*)$/i.exec(packet);
    if (motion) {
      if (motion[1] !== '') this.target.setRegister(Register.Pc, parseInt(motion[1], 16));
      this.stops.arm(/^s/i.test(packet) ? 'step' : undefined);
      client.isWaiting = true;
    } else if (/^(D|k$|vKill)/.test(packet)) {
      if (packet !== 'k') connection.send(Reply.Ok);
      this.endsRun = packet[0] !== 'D';
      connection.close();
      this.changeClient();
    } else if (/^(R[\da-f]*|r)$/.test(packet) || packet === `qRcmd,${toHex('reset')}`) {
      connection.send(Reply.Ok);
      for (const on of [false, true]) this.controls.act(this.moteId, { kind: 'power', on });
      this.stops.arm('reset');
    } else {
      connection.send(packet === '?' ? this.stopReply : client.requests.answer(packet));
      return false;
    }
    return true;
  }
}
