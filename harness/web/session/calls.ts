import { InputError, quote } from '../../errors.js';
import { textMatcher } from '../history/matching.js';
import type { Replies } from '../replies.js';
import { type CallName, type Request, REQUESTS } from '../requests.js';
import type { Session } from './session.js';
import { reachOf } from './source.js';
import { flights, moteViews, powerView, timelineView } from './views.js';
import { listChoices } from './working-folder.js';

type Handlers = {
  [Name in CallName]: (session: Session, request: Request<Name>) => Replies[Name] | Promise<Replies[Name]>;
};

/** A frame stays in the picture for this much wall time, or it would be gone before the next one is drawn. */
const AFTERGLOW_WALL_US = 150_000;
const AFTERGLOW_US = { min: 2000, max: 2e6 };

/** These only look. */
const QUERIES = {
  status: (session) => session.status(),
  network(session, { wantsEnergy, chosenId }) {
    const { source } = session;
    const { runNumber, speed } = session.status();
    const afterglowUs = Math.max(AFTERGLOW_US.min, Math.min(AFTERGLOW_US.max, speed * AFTERGLOW_WALL_US));
    const motes = moteViews(source, (id) => wantsEnergy || id === chosenId);
    return { runNumber, ...reachOf(source.medium), motes, flights: flights(source, afterglowUs) };
  },
  timeline: ({ source }, request) => timelineView(source, request),
  lines: ({ source }, { filter, from, count }) => source.history.selections.lines.of(filter).rows(from, count),
  frames: ({ source }, { filter, from, count }) => source.history.selections.frames.of(filter).rows(from, count),
  frame: ({ source }, { serial }) => source.history.frames.detailOf(serial),
  search({ source }, { filter, text, from, isBackward }) {
    const fits = textMatcher(text);
    return source.history.selections.lines.of(filter).search((row) => fits(row.text), from, isBackward ? -1 : 1);
  },
  locate: ({ source }, { list, filter, timeUs }) => source.history.selections[list].of(filter).positionAt(timeUs),
  power: ({ source }, { moteId }) => powerView(source, moteId),
  download({ source }, { name }) {
    if (name === 'radio.pcap') return source.history.frames.toPcap();
    return new TextEncoder().encode(name === 'serial.log' ? source.history.lines.toText() : source.powerTracker());
  },
  choices: listChoices,
} satisfies Partial<Handlers>;

const HANDLERS: Handlers = {
  ...QUERIES,
  run: (session) => session.run(),
  runTo: (session, { time }) => session.runTo(time),
  pause: ({ player }) => player.pause(),
  step: (session, request) => session.step(request),
  limitSpeed: ({ player }, { factor }) => void (player.speedLimit = factor),
  restart: (session, { seed }) => session.restart(seed),
  open: (session, { file }) => session.open(file),
  save: (session, request) => session.save(request),
  move: ({ workbench }, request) => workbench.move(request),
  setPower: ({ workbench }, { id, on }) => workbench.source.act(id, { kind: 'power', on }),
  setButton: ({ workbench }, { id, pressed }) => workbench.source.act(id, { kind: 'button', pressed }),
  type: ({ workbench }, { id, text }) =>
    workbench.source.act(id, { kind: 'serial', bytes: new TextEncoder().encode(`${text}\n`) }),
  add: ({ workbench }, request) => workbench.add(request),
  remove: ({ workbench }, { id }) => workbench.remove(id),
  async setFirmware(session, request) {
    const reply = await session.workbench.setFirmware(request);
    if (!request.target || request.target.withItsType) await session.begin();
    return reply;
  },
};

const isCall = (name: string): name is CallName => Object.hasOwn(REQUESTS, name);

/** Answers the page. Queries are answered at once, and commands one after another. */
export class Switchboard {
  private commands: Promise<unknown> = Promise.resolve();

  constructor(private readonly session: Session) {}

  async answer(name: string, given: unknown): Promise<unknown> {
    if (!isCall(name)) throw new InputError(`there is no call ${quote(name)}`);
    const { data, error } = REQUESTS[name].safeParse(given);
    if (error)
      throw new InputError(error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '));
    if (name in QUERIES) return this.handle(name, data);
    const done = this.commands.then(() => this.handle(name, data)).finally(() => this.session.noteChange());
    this.commands = done.catch(() => undefined);
    return done;
  }

  private handle<Name extends CallName>(name: Name, request: Request<Name>): Replies[Name] | Promise<Replies[Name]> {
    return HANDLERS[name](this.session, request);
  }
}
