// --event and --events: entries of a scenario's `events`, given on the command line or in files of their own.
import { InputError } from '../../errors.js';
import { checkAction } from '../check-action.js';
import { readInputFile } from '../files.js';
import type { Scenario, TimedEvent } from '../scenario.js';
import { parseTime } from '../values.js';
import { type ValuePath, YamlDocument } from './document.js';
import { timedEvents } from './read.js';
import { LIST_ENTRIES } from './schema.js';
import { errorAt, explain } from './validate.js';

export function addEvents(scenario: Scenario, files: readonly string[], texts: readonly string[]): Scenario {
  const motes = new Map(scenario.motes.map((mote) => [mote.id, mote]));
  const read = (document: YamlDocument, path: ValuePath, entry: unknown): TimedEvent[] => {
    const { data, error } = LIST_ENTRIES.events.safeParse(entry, { error: explain });
    if (error) {
      const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
      const key = issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [];
      throw errorAt(document, [...path, ...issue.path, ...key], issue.message);
    }
    const place = document.placeOf(path);
    const timed = timedEvents(data, parseTime(String(data.at), place));
    for (const event of timed) checkAction(motes, event, place);
    return timed;
  };
  const inFiles = files.flatMap((file) => {
    const document = new YamlDocument(file, readInputFile(file));
    if (!Array.isArray(document.value)) throw errorAt(document, [], 'expected a list of events');
    return document.value.flatMap((entry, index) => read(document, [index], entry));
  });
  const inline = texts.flatMap((text, index) => {
    const file = texts.length > 1 ? `--event number ${index + 1}` : '--event';
    if (!text.trimStart().startsWith('{')) {
      throw new InputError("expected an event in braces, such as '{at: 5s, mote: 1, button: click}'", { file });
    }
    const document = new YamlDocument(file, new TextEncoder().encode(text));
    return read(document, [], document.value);
  });
  return { ...scenario, addedEvents: [...inFiles, ...inline].sort((a, b) => a.atUs - b.atUs) };
}
