import { checkSensor } from '../boards.js';
import { InputError, type Place } from '../errors.js';
import { addressIn } from '../variables.js';
import type { ScenarioMote, TimedEvent } from './scenario.js';

/** Refuses before a run what would be refused in the middle of it. */
export function checkAction(motes: ReadonlyMap<number, ScenarioMote>, event: TimedEvent, place: Place): void {
  const { moteId, action } = event;
  const moteOf = (id: number): ScenarioMote => {
    const mote = motes.get(id);
    if (mote) return mote;
    throw new InputError(`no mote has the id ${id}`, place);
  };
  const mote = moteOf(moteId);
  if (action.kind === 'link') moteOf(action.peerId);
  if (action.kind === 'sensor') checkSensor(mote, action.name, place);
  if (action.kind === 'write') addressIn(mote, action.variable, action.offset, action.bytes.length, place);
}
