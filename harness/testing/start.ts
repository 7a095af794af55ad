import { fileURLToPath } from 'node:url';
import { selectEngine } from '../engine.js';
import { InputError } from '../errors.js';
import { readPlan } from '../scenario/load.js';
import { resolvePlan } from '../scenario/resolve.js';
import { TestNetwork } from './network.js';
import { checkKeys, TEST_OPTIONS, type TestOptions } from './options.js';
import { Session, TestFailure } from './session.js';

/** A network at time 0, from a YAML scenario, a .csc file or an image. The test takes the place of any script. */
export async function startNetwork(scenario: string | URL, options: TestOptions = {}): Promise<TestNetwork> {
  checkKeys(options, TEST_OPTIONS);
  const file = scenario instanceof URL ? fileURLToPath(scenario) : scenario;
  if (typeof file !== 'string') throw new InputError('expected the path or the URL of a scenario or an image');
  const plan = await readPlan(file, options);
  const resolved = { ...(await resolvePlan({ ...plan, scripts: [] }, options)), strict: options.strict };
  const origin = { file, options: structuredClone(options), skipsScript: Boolean(plan.scripts?.length) };
  return new TestNetwork(new Session(resolved, await selectEngine(options.engine), origin));
}

function withReport(thrown: unknown, report: string): unknown {
  if (!(thrown instanceof Error)) return new TestFailure(`${String(thrown)}\n\n${report}`, { cause: thrown });
  // The error itself goes on, since a runner draws its diff from it. Some print its stack and not its message.
  const { message, stack } = thrown;
  const whole = `${message}\n\n${report}`;
  const changes = {
    message: whole,
    stack: message === '' ? `${stack}\n\n${report}` : stack?.replace(message, () => whole),
  };
  for (const [key, value] of Object.entries(changes))
    Reflect.defineProperty(thrown, key, { value, configurable: true, writable: true });
  return thrown;
}

type Body<Result> = (network: TestNetwork) => Result | Promise<Result>;

/** As `startNetwork`, and adds the network's report to whatever `body` throws, such as a failed `expect`. */
export async function withNetwork<Result>(
  scenario: string | URL,
  ...rest: [body: Body<Result>] | [options: TestOptions, body: Body<Result>]
): Promise<Result> {
  const [options, body] = rest.length === 1 ? [{}, rest[0]] : rest;
  const network = await startNetwork(scenario, options);
  try {
    return await body(network);
  } catch (error) {
    throw error instanceof TestFailure ? error : withReport(error, network.report());
  }
}
