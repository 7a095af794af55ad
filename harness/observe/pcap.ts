// The classic pcap format, version 2.4, little-endian, with times in µs.
import type { NetworkObserver } from '../network/observer.js';
import type { OutputFile } from './output-file.js';

const MAGIC = 0xa1b2c3d4;
const SNAPSHOT_LENGTH = 4096;
const LINKTYPE_IEEE802_15_4_WITHFCS = 195;

function fileHeader(): Buffer {
  const header = Buffer.alloc(24);
  header.writeUInt32LE(MAGIC, 0);
  header.writeUInt16LE(2, 4);
  header.writeUInt16LE(4, 6);
  header.writeUInt32LE(SNAPSHOT_LENGTH, 16);
  header.writeUInt32LE(LINKTYPE_IEEE802_15_4_WITHFCS, 20);
  return header;
}

/** Simulated time 0 is the start of 1970. A frame that was cut short is recorded as captured in part. */
export function pcapCapture(output: Pick<OutputFile, 'writeRecord'>): NetworkObserver {
  output.writeRecord(fileHeader(), new Uint8Array());
  const header = Buffer.alloc(16);
  return {
    frame(timeUs, _moteId, psdu, declaredLength) {
      header.writeUInt32LE(Math.floor(timeUs / 1e6), 0);
      header.writeUInt32LE(timeUs % 1e6, 4);
      header.writeUInt32LE(psdu.length, 8);
      header.writeUInt32LE(Math.max(declaredLength, psdu.length), 12);
      output.writeRecord(header, psdu);
    },
  };
}
