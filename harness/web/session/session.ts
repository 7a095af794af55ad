import type { EngineName } from '../../engine.js';
import { InputError } from '../../errors.js';
import { packagePath } from '../../package-root.js';
import { RecordReader } from '../../record/reader.js';
import { LIMITS } from '../../scenario/limits.js';
import { type LoadOptions, readPlan } from '../../scenario/load.js';
import { parseSeed, parseTime } from '../../scenario/values.js';
import type { Replies, Status } from '../replies.js';
import type { Request } from '../requests.js';
import { Player } from './player.js';
import { isRecordFile, RecordSource } from './record-source.js';
import type { Source } from './source.js';
import { Workbench } from './workbench.js';
import { checkNamedFiles, insideFolder, shortName } from './working-folder.js';

export interface SessionOptions {
  /** By default, the bundled example. */
  readonly file?: string;
  readonly load: LoadOptions;
  readonly engine?: EngineName;
}

/** Slow enough to watch a tree form, where no limit would end the example in a second. */
const FIRST_SPEED_LIMIT = 10;
const LONGEST_WAIT = { us: 600e6, text: '10 minutes' };

/** What is open, and where it has got to. */
export class Session {
  source!: Source;
  player!: Player;
  private opened!: Workbench | RecordReader;
  private title = '';
  private nameToSave = '';
  private revision = 0;
  private runNumber = 0;

  private constructor(private readonly options: SessionOptions) {}

  static async start(options: SessionOptions): Promise<Session> {
    const session = new Session(options);
    const file = options.file ?? packagePath('examples/rpl.yaml');
    await session.load(file, async () => Workbench.load(await readPlan(file, options.load), options.load));
    return session;
  }

  get workbench(): Workbench {
    if (this.opened instanceof Workbench) return this.opened;
    throw new InputError('a record cannot be changed');
  }

  status(): Status {
    const { source, player, opened, title, nameToSave, revision, runNumber } = this;
    return {
      revision,
      runNumber,
      title,
      nameToSave,
      isRecord: opened instanceof RecordReader,
      unrecorded: source.unrecorded,
      seed: String(source.seed),
      nowUs: source.nowUs,
      durationUs: (opened instanceof Workbench ? opened : opened.header).durationUs,
      isRunning: player.isRunning,
      isOver: player.ending !== undefined,
      hasUnsavedEdits: opened instanceof Workbench && opened.hasUnsavedEdits,
      speedLimit: player.speedLimit,
      speed: player.speed,
      notice: player.ending ?? player.notice,
    };
  }

  noteChange(): void {
    this.revision++;
  }

  /** Of the command's flags, only those that say where files are and what to skip apply to another file. */
  async open(file: string): Promise<void> {
    const { contikiDir, skipScript } = this.options.load;
    insideFolder(file);
    await this.load(file, async () => {
      const plan = await readPlan(file, { contikiDir, skipScript });
      checkNamedFiles(plan);
      return Workbench.load(plan, {});
    });
  }

  async save(request: Request<'save'>): Promise<Replies['save']> {
    const result = await this.workbench.save(request);
    if (result.written.length > 0) this.title = this.nameToSave = shortName(request.file);
    return result;
  }

  async restart(seed: string): Promise<void> {
    if (this.opened instanceof Workbench) await this.opened.reseed(parseSeed(seed));
    await this.begin();
  }

  run(): void {
    const durationUs = (this.opened instanceof Workbench && this.opened.durationUs) || 0;
    if (this.source.nowUs >= durationUs) return this.player.pursue({ untilUs: LIMITS.timeUs, heedsLimit: true });
    const message = "Paused at the end of the scenario's duration. Run goes on from here";
    this.player.pursue({ untilUs: durationUs, heedsLimit: true, message });
  }

  /** A record goes back by playing again from its start. */
  async runTo(time: string): Promise<void> {
    const untilUs = parseTime(time);
    if (untilUs < this.source.nowUs) {
      if (this.opened instanceof Workbench) throw new InputError('that time has passed: restart first');
      await this.begin();
    }
    this.player.pursue({ untilUs, heedsLimit: false });
  }

  step({ by }: Request<'step'>): void {
    const { nowUs, history } = this.source;
    if (typeof by === 'number') return this.player.pursue({ untilUs: nowUs + by, heedsLimit: false });
    const log = by === 'frame' ? history.frames : history.lines;
    const { end } = log;
    const message = `There was no ${by} in ${LONGEST_WAIT.text}`;
    this.player.pursue({ untilUs: nowUs + LONGEST_WAIT.us, isMet: () => log.end > end, heedsLimit: false, message });
  }

  async close(): Promise<void> {
    await this.player.pause();
    await this.source.close();
  }

  /** From time 0, paused. */
  async begin(): Promise<void> {
    const speedLimit = this.runNumber > 0 ? this.player.speedLimit : FIRST_SPEED_LIMIT;
    if (this.runNumber > 0) await this.close();
    const { opened } = this;
    this.source = opened instanceof Workbench ? await opened.start(this.options.engine) : new RecordSource(opened);
    this.player = new Player(this.source, speedLimit, () => this.noteChange());
    this.runNumber++;
  }

  /** A record plays to its end at once. What was open stays so if the file is refused. */
  private async load(file: string, loadScenario: () => Promise<Workbench>): Promise<void> {
    this.opened = isRecordFile(file) ? new RecordReader(file) : await loadScenario();
    this.title = shortName(file);
    const stem = this.title.replace(/(-edited)?(\.csc\.gz|\.\w+)?$/i, '');
    this.nameToSave = `${stem}-edited${/\.csc(\.gz)?$/i.test(file) ? '.csc' : '.yaml'}`;
    await this.begin();
    if (this.opened instanceof RecordReader) this.player.pursue({ untilUs: LIMITS.timeUs, heedsLimit: false });
  }
}
