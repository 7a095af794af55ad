// Apart from the rest, so that a file can be told to be a record without loading protobufjs.

export const RECORD_FORMAT = 'motewright-record';

/** How every record starts: the tag and the length of its first field, and that field. */
export const RECORD_SIGNATURE = `\x0a${String.fromCharCode(RECORD_FORMAT.length)}${RECORD_FORMAT}`;
