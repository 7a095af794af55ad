// The RPL tree of any firmware, from nothing but its frames.
import { placesInTree, type TreePlace } from '../firmware/report/tree.js';
import { formatLinkAddress, hexBytes, interfaceIdOf, isBroadcast, isLinkLocal, isMulticast } from './addresses.js';
import { type DecodedFrame, FrameDecoder } from './decoder.js';
import type { Ipv6Header } from './ipv6.js';
import { RepeatSpotter } from './repeats.js';
import { type Dao, type Dio, INFINITE_RANK } from './rpl.js';

export interface TreeMote extends TreePlace {
  readonly isRoot: boolean;
  readonly parent: number | null;
  /** As last advertised. */
  readonly rank: number | null;
}

interface Belief {
  isRoot: boolean;
  rank: number | null;
  parentAddress?: string;
}

const DEFAULT_MIN_HOP_RANK_INCREASE = 256;
/** Firmware that sends ever new addresses must not fill the memory. */
const MAX_ADDRESSES = 1 << 16;

/** The prefix may be unknown, or wrong, where it is compressed. */
const interfaceKey = (address: Uint8Array): string => hexBytes(address.subarray(-8), '');

function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  if (map.size >= MAX_ADDRESSES && !map.has(key)) map.delete(map.keys().next().value!);
  map.set(key, value);
}

/**
 * A mote's parent is the neighbour to which it last sent a DAO or an upward packet. It has none once it advertises an
 * infinite rank, solicits DIOs from all, or withdraws its own route from that parent. So the tree lags behind a mote
 * that has changed its parent and not yet used it.
 *
 * It is a `NetworkObserver`.
 */
export class RoutingTree {
  private readonly decoder = new FrameDecoder();
  private readonly repeats = new RepeatSpotter();
  private readonly beliefs = new Map<number, Belief>();
  private readonly owners = new Map<string, number>();
  /** By DODAG id. A root's rank is its MinHopRankIncrease (RFC 6550, 8.2.2.2). */
  private readonly rootRanks = new Map<string, number>();

  frame(timeUs: number, moteId: number, psdu: Uint8Array, declaredLength: number): void {
    if (!this.repeats.isRepeat(timeUs, moteId, psdu)) this.hear(moteId, this.decoder.decode(psdu, declaredLength));
  }

  /** For a caller that decodes the frames itself. */
  hear(moteId: number, { isIntact, mac, ipv6, rpl }: DecodedFrame): void {
    if (!isIntact || !mac?.source) return;
    remember(this.owners, formatLinkAddress(mac.source), moteId);
    if (!ipv6) return;
    const nextHop = mac.destination && !isBroadcast(mac.destination) ? formatLinkAddress(mac.destination) : undefined;
    if (rpl?.kind === 'DIO') this.hearDio(this.beliefOf(moteId), rpl);
    else if (rpl?.kind === 'DIS' && nextHop === undefined) this.beliefs.set(moteId, { isRoot: false, rank: null });
    else if (nextHop === undefined) return;
    else if (rpl?.kind === 'DAO') this.hearDao(this.beliefOf(moteId), rpl, mac.source, nextHop);
    else if (this.goesUp(ipv6)) this.beliefOf(moteId).parentAddress = nextHop;
  }

  /** For a mote that has lost power, or is gone. */
  forget(moteId: number): void {
    this.beliefs.delete(moteId);
  }

  /** The mote that has sent from this link address. */
  ownerOf(address: Uint8Array): number | undefined {
    return this.owners.get(formatLinkAddress(address));
  }

  /** Each mote that has spoken RPL, by id. */
  motes(): Map<number, TreeMote> {
    const statuses = new Map(
      [...this.beliefs].map(([id, { isRoot, rank, parentAddress = '' }]) => [
        id,
        { isRoot, rank, parent: isRoot ? null : (this.owners.get(parentAddress) ?? null) },
      ]),
    );
    return new Map([...placesInTree(statuses)].map(([id, place]) => [id, { ...statuses.get(id)!, ...place }]));
  }

  private beliefOf(moteId: number): Belief {
    if (!this.beliefs.has(moteId)) this.beliefs.set(moteId, { isRoot: false, rank: null });
    return this.beliefs.get(moteId)!;
  }

  private hearDio(belief: Belief, { dodagId, rank, configuration }: Dio): void {
    const dodag = interfaceKey(dodagId);
    const rootRank = configuration?.minHopRankIncrease ?? this.rootRanks.get(dodag) ?? DEFAULT_MIN_HOP_RANK_INCREASE;
    remember(this.rootRanks, dodag, rootRank);
    belief.isRoot = rank <= rootRank;
    belief.rank = rank === INFINITE_RANK ? null : rank;
    if (belief.rank === null) belief.parentAddress = undefined;
  }

  private hearDao(belief: Belief, { pathLifetime, targets }: Dao, sender: Uint8Array, nextHop: string): void {
    const isOwn = targets.some(({ address }) => interfaceKey(address) === interfaceKey(interfaceIdOf(sender)));
    if (pathLifetime !== 0) belief.parentAddress = nextHop;
    else if (isOwn && belief.parentAddress === nextHop) belief.parentAddress = undefined;
  }

  /** Not every stack adds the RPL option, or marks in it what a root sends as going down. */
  private goesUp({ source, destination, rplOption, sourceRoute }: Ipv6Header): boolean {
    if (isMulticast(destination) || isLinkLocal(destination) || sourceRoute) return false;
    if (this.rootRanks.has(interfaceKey(destination))) return true;
    return rplOption?.isDown === false && !this.rootRanks.has(interfaceKey(source));
  }
}
