/** IEEE 802.15.4's checksum: x^16 + x^12 + x^5 + 1, low bit first, from 0. It is 0 over an intact frame. */
export function crcOf(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let crc = 0;
  for (let i = start; i < end; i++) {
    const low = (crc ^ bytes[i]) & 0xff;
    const folded = (low ^ (low << 4)) & 0xff;
    crc = ((crc >> 8) ^ (folded << 8) ^ (folded << 3) ^ (folded >> 4)) & 0xffff;
  }
  return crc;
}
