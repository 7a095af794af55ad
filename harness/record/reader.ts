import { InputError, reasonOf } from '../errors.js';
import type { RecordEnding, RecordEvent, RecordHeader } from './events.js';
import { FieldScanner } from './field-scanner.js';
import { endingOf, eventOf, headerOf } from './from-wire.js';
import { RECORD_SIGNATURE } from './signature.js';
import { inOrderOfTime } from './time-order.js';
import { decodeEnding, decodeEvent, decodeHeader, Field, tagOf, VERSION, WireType } from './wire.js';

const VERSION_TAG = tagOf(Field.Version, WireType.Varint);
const HEADER_TAG = tagOf(Field.Header, WireType.Delimited);
const EVENT_TAG = tagOf(Field.Event, WireType.Delimited);
const ENDING_TAG = tagOf(Field.Ending, WireType.Delimited);

/** A record on disk. It holds no file open, and reads in bounded memory. Every failure is an InputError. */
export class RecordReader {
  readonly header: RecordHeader;
  /** Once `events` has been read to its end, either there is an ending or the file is cut short. */
  ending: RecordEnding | undefined;
  isCutShort = false;

  constructor(readonly file: string) {
    const scanner = new FieldScanner(file);
    try {
      this.header = this.readHeader(scanner);
    } catch (error) {
      throw this.explain(error, scanner);
    } finally {
      scanner.close();
    }
  }

  /** In order of time, from the start at each call. A file that is cut short ends with its last whole event. */
  events(): Generator<RecordEvent> {
    return inOrderOfTime(this.eventsAsWritten());
  }

  private *eventsAsWritten(): Generator<RecordEvent> {
    const scanner = new FieldScanner(this.file);
    try {
      for (let tag = scanner.next(); tag !== undefined; tag = scanner.next()) {
        if (tag === ENDING_TAG) this.ending = endingOf(decodeEnding(scanner.reader, scanner.value));
        const event = tag === EVENT_TAG && eventOf(decodeEvent(scanner.reader, scanner.value));
        if (event) yield event;
      }
      this.isCutShort = this.ending === undefined;
    } catch (error) {
      throw this.explain(error, scanner);
    } finally {
      scanner.close();
    }
  }

  private readHeader(scanner: FieldScanner): RecordHeader {
    const refusal = (reason: string): InputError => new InputError(reason, { file: this.file });
    const start = Buffer.from(scanner.peek(RECORD_SIGNATURE.length)).toString('latin1');
    if (start === '') throw refusal('the file is empty');
    if (start.startsWith('\x1f\x8b')) throw refusal('it is a gzip file: unpack it first');
    if (start.startsWith(`\r${RECORD_SIGNATURE.slice(0, -1)}`)) {
      throw refusal('its line ends were converted, as if it were text: copy it again as a binary file');
    }
    if (!RECORD_SIGNATURE.startsWith(start))
      throw refusal('it is not a record, which "motewright run --record" writes');
    for (let tag = scanner.next(); tag !== undefined; tag = scanner.next()) {
      if (tag === VERSION_TAG && scanner.value !== VERSION) {
        throw refusal(`it is a record of version ${scanner.value}, and this release reads only version ${VERSION}`);
      }
      if (tag === HEADER_TAG) return headerOf(decodeHeader(scanner.reader, scanner.value));
      if (tag === EVENT_TAG) throw new Error('the header is missing');
    }
    throw refusal('the record is cut short before its first event');
  }

  private explain(error: unknown, scanner: FieldScanner): InputError {
    if (error instanceof InputError) return error;
    return new InputError(`the record is damaged at byte ${scanner.offset}: ${reasonOf(error)}`, { file: this.file });
  }
}
