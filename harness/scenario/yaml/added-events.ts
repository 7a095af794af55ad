// --event: an entry of a scenario's `events`, given on the command line.
import { InputError } from '../../errors.js';
import { checkAction } from '../check-action.js';
import type { Scenario } from '../scenario.js';
import { parseTime } from '../values.js';
import { YamlDocument } from './document.js';
import { timedEvents } from './read.js';
import { LIST_ENTRIES } from './schema.js';
import { errorAt, explain } from './validate.js';

export function addEvents(scenario: Scenario, texts: readonly string[]): Scenario {
  const motes = new Map(scenario.motes.map((mote) => [mote.id, mote]));
  const events = texts.flatMap((text, index) => {
    const place = { file: texts.length > 1 ? `--event number ${index + 1}` : '--event' };
    if (!text.trimStart().startsWith('{')) {
      throw new InputError("expected an event in braces, such as '{at: 5s, mote: 1, button: click}'", place);
    }
    const document = new YamlDocument(place.file, new TextEncoder().encode(text));
    const { data, error } = LIST_ENTRIES.events.safeParse(document.value, { error: explain });
    if (error) throw errorAt(document, error.issues[0].path, error.issues[0].message);
    const timed = timedEvents(data, parseTime(String(data.at), place));
    for (const event of timed) checkAction(motes, event, place);
    return timed;
  });
  return { ...scenario, addedEvents: events.sort((a, b) => a.atUs - b.atUs) };
}
