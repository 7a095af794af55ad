export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

export const hexBytes = (bytes: Uint8Array, separator: string): string =>
  Array.from(bytes, (byte) => hex(byte, 2)).join(separator);

/** A link address is 2 or 8 bytes, most significant first. */
export const formatLinkAddress = (address: Uint8Array): string =>
  address.length === 2 ? `0x${hexBytes(address, '')}` : hexBytes(address, ':');

export const isBroadcast = (address: Uint8Array): boolean =>
  address.length === 2 && address[0] === 0xff && address[1] === 0xff;

export const isMulticast = (address: Uint8Array): boolean => address[0] === 0xff;

export const isLinkLocal = (address: Uint8Array): boolean => address[0] === 0xfe && (address[1] & 0xc0) === 0x80;

/** The last half of the IPv6 address that a link address gives (RFC 6282, 3.2.2). */
export function interfaceIdOf(link: Uint8Array): Uint8Array {
  if (link.length === 2) return Uint8Array.of(0, 0, 0, 0xff, 0xfe, 0, link[0], link[1]);
  return Uint8Array.of(link[0] ^ 0x02, ...link.subarray(1));
}

/** RFC 5952: the first of the longest runs of two or more zero groups is left out. */
export function formatIpv6(address: Uint8Array): string {
  const groups = Array.from({ length: 8 }, (_, index) => (address[2 * index] << 8) | address[2 * index + 1]);
  let [runEnd, runLength] = [0, 1];
  for (let index = 0, zeros = 0; index < groups.length; index++) {
    zeros = groups[index] === 0 ? zeros + 1 : 0;
    if (zeros > runLength) [runEnd, runLength] = [index + 1, zeros];
  }
  const join = (part: number[]): string => part.map((group) => group.toString(16)).join(':');
  return runEnd === 0 ? join(groups) : `${join(groups.slice(0, runEnd - runLength))}::${join(groups.slice(runEnd))}`;
}

/** A whole IPv6 address that starts with these bytes. */
export function paddedAddress(start: ArrayLike<number>): Uint8Array {
  const address = new Uint8Array(16);
  address.set(Array.from(start).slice(0, 16));
  return address;
}
