import { hexAddress } from '../../emulator/image/image-error.js';
import type { Diagnosis } from '../network/observer.js';

export function describeDiagnosis({ moteId, timeUs, address, functionName, message }: Diagnosis): string {
  const where = `${functionName ?? 'the code'} at ${hexAddress(address)}`;
  return `mote ${moteId} at ${timeUs / 1e6} s, in ${where}: ${message}`;
}
