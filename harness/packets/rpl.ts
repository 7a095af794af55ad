// RPL's control messages: RFC 6550, section 6.
import { paddedAddress } from './addresses.js';
import { readOptions } from './ipv6.js';
import type { Reader } from './reader.js';

export const INFINITE_RANK = 0xffff;

export interface Prefix {
  readonly address: Uint8Array;
  readonly bits: number;
}

export interface DodagConfiguration {
  readonly doublings: number;
  readonly intervalMin: number;
  readonly redundancy: number;
  readonly maxRankIncrease: number;
  readonly minHopRankIncrease: number;
  readonly objectiveCode: number;
}

export interface Dio {
  readonly kind: 'DIO';
  readonly instance: number;
  readonly version: number;
  readonly rank: number;
  readonly isGrounded: boolean;
  readonly mode: number;
  readonly dtsn: number;
  readonly dodagId: Uint8Array;
  configuration?: DodagConfiguration;
  prefix?: Prefix;
}

export interface Dao {
  readonly kind: 'DAO';
  readonly instance: number;
  readonly wantsAck: boolean;
  readonly sequence: number;
  readonly targets: Prefix[];
  /** 0 withdraws the targets. */
  pathLifetime?: number;
  /** In non-storing mode. */
  parent?: Uint8Array;
}

export interface DaoAck {
  readonly kind: 'DAO-ACK';
  readonly instance: number;
  readonly sequence: number;
  readonly status: number;
}

export type RplMessage = { readonly kind: 'DIS' } | Dio | Dao | DaoAck;

const enum Option {
  Configuration = 4,
  Target = 5,
  Transit = 6,
  PrefixInformation = 8,
}

function readDio(reader: Reader): Dio {
  const [instance, version, rank, flags] = [reader.byte(), reader.byte(), reader.word(), reader.byte()];
  const [dtsn] = reader.bytes(3);
  const [isGrounded, mode] = [(flags & 0x80) !== 0, (flags >> 3) & 7];
  return { kind: 'DIO', instance, version, rank, isGrounded, mode, dtsn, dodagId: reader.bytes(16) };
}

function readDao(reader: Reader): Dao {
  const [instance, flags, , sequence] = reader.bytes(4);
  const hasDodagId = (flags & 0x40) !== 0;
  if (hasDodagId) reader.bytes(16);
  return { kind: 'DAO', instance, wantsAck: (flags & 0x80) !== 0, sequence, targets: [] };
}

/** Up to the options. Undefined for a secured message, or one of an extension. */
export function readRplBase(code: number, reader: Reader): RplMessage | undefined {
  switch (code) {
    case 0:
      return { kind: 'DIS' };
    case 1:
      return readDio(reader);
    case 2:
      return readDao(reader);
    case 3: {
      const [instance, , sequence, status] = reader.bytes(4);
      return { kind: 'DAO-ACK', instance, sequence, status };
    }
    default:
      return undefined;
  }
}

function addDioOption(dio: Dio, type: number, body: Reader): void {
  if (type === Option.Configuration) {
    const [, doublings, intervalMin, redundancy] = body.bytes(4);
    const [maxRankIncrease, minHopRankIncrease, objectiveCode] = [body.word(), body.word(), body.word()];
    dio.configuration = { doublings, intervalMin, redundancy, maxRankIncrease, minHopRankIncrease, objectiveCode };
  } else if (type === Option.PrefixInformation) {
    dio.prefix = { bits: body.bytes(14)[0], address: body.bytes(16) };
  }
}

function addDaoOption(dao: Dao, type: number, body: Reader): void {
  if (type === Option.Target) {
    dao.targets.push({ bits: body.bytes(2)[1], address: paddedAddress(body.rest()) });
  } else if (type === Option.Transit) {
    dao.pathLifetime = body.bytes(4)[3];
    if (body.left > 0) dao.parent = body.bytes(16);
  }
}

/** One by one, so that a first fragment keeps those that it holds. */
export function addRplOptions(message: RplMessage, reader: Reader): void {
  if (message.kind !== 'DIO' && message.kind !== 'DAO') return;
  for (const [type, body] of readOptions(reader)) {
    if (message.kind === 'DIO') addDioOption(message, type, body);
    else addDaoOption(message, type, body);
  }
}
