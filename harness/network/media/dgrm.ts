import type { JavaRandom } from '../java-random.js';
import { Medium } from './medium.js';
import type { DgrmSetup, DirectedLink } from './models.js';
import type { Station, Transmission } from './station.js';

interface Edge extends DirectedLink {
  readonly station: Station;
}

/** The directed graph medium: a list of links, in which neither position nor output power plays a part. */
export class Dgrm extends Medium {
  protected override readonly lostFramesJam = false;
  private readonly stations = new Map<number, Station>();
  private readonly linksFrom = new Map<number, DirectedLink[]>();
  private readonly edgesFrom = new Map<Station, Edge[]>();

  constructor(
    setup: DgrmSetup,
    private readonly random: JavaRandom,
  ) {
    super(1, setup.baseRssi);
    for (const link of setup.links) {
      if (!this.linksFrom.get(link.from)?.push(link)) this.linksFrom.set(link.from, [link]);
    }
  }

  override join(time: number, station: Station, id: number): void {
    this.stations.set(id, station);
    this.edgesFrom.clear();
    super.join(time, station, id);
  }

  override remove(station: Station): void {
    this.stations.delete(station.id);
    this.edgesFrom.clear();
    super.remove(station);
  }

  override setLink(a: Station, b: Station, up: boolean): void {
    this.edgesFrom.clear();
    super.setLink(a, b, up);
  }

  override mayReach(): boolean {
    return true;
  }

  private edgesOf(sender: Station): readonly Edge[] {
    let edges = this.edgesFrom.get(sender);
    if (!edges) {
      edges = (this.linksFrom.get(sender.id) ?? []).flatMap((link) => {
        const station = this.stations.get(link.to);
        return station && link.to !== link.from && !sender.cutOff.includes(station) ? { ...link, station } : [];
      });
      this.edgesFrom.set(sender, edges);
    }
    return edges;
  }

  protected propagate(transmission: Transmission): void {
    const { frame, sender } = transmission;
    for (const { station, channel, success, rssi, lqi } of this.edgesOf(sender)) {
      if (channel !== undefined && channel !== frame.channel) continue;
      const isOpen = station.channel === frame.channel && station.isOn && !station.isInterfered;
      const collides = isOpen && (station.isTransmitting || station.isReceiving);
      const isReceived = isOpen && !collides && (success >= 1 || this.random.nextDouble() <= success);
      this.link(transmission, station, rssi, isReceived).correlation = lqi;
      if (collides) station.interfere(frame.start);
    }
  }
}
