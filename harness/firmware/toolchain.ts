import { execa } from 'execa';
import { InputError, quote } from '../errors.js';

export interface Tool {
  readonly command: string;
  /** Part of every cache key. */
  readonly version: string;
}

export interface Toolchain {
  readonly compiler: Tool;
  readonly linker: Tool;
}

export interface ToolResult {
  readonly succeeded: boolean;
  readonly stdout: Uint8Array;
  readonly messages: string;
}

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'brew install llvm@19 lld@19' };
const DEBIAN_INSTALL_COMMAND = 'sudo apt-get install clang-19 lld-19';

/** These would let a machine's own headers and options into an image. */
const CLEAN_ENVIRONMENT = { CPATH: undefined, C_INCLUDE_PATH: undefined, CCC_OVERRIDE_OPTIONS: undefined, LC_ALL: 'C' };

export async function runTool(command: string, args: readonly string[], cwd?: string, input = ''): Promise<ToolResult> {
  const result = await execa(command, args, {
    cwd,
    input,
    env: CLEAN_ENVIRONMENT,
    encoding: 'buffer',
    stripFinalNewline: false,
    reject: false,
  });
  return {
    succeeded: !result.failed,
    stdout: result.stdout ?? new Uint8Array(),
    messages: new TextDecoder().decode(result.stderr).trimEnd(),
  };
}

export class MissingToolError extends InputError {
  constructor(
    readonly problem: string,
    readonly installCommand: string,
  ) {
    super(`cannot build firmware: ${problem}. To install the compiler and linker, run: ${installCommand}`);
  }
}

async function findTool(variable: string, names: readonly string[]): Promise<Tool> {
  const given = process.env[variable];
  for (const command of given ? [given] : names) {
    const { succeeded, stdout } = await runTool(command, ['--version']);
    if (succeeded) return { command, version: new TextDecoder().decode(stdout).split('\n')[0] };
  }
  const problem = given ? `${variable} names ${quote(given)}, which does not run` : `${names[0]} is not installed`;
  throw new MissingToolError(problem, INSTALL_COMMANDS[process.platform] ?? DEBIAN_INSTALL_COMMAND);
}

export async function findToolchain(): Promise<Toolchain> {
  const compiler = await findTool('MOTEWRIGHT_CLANG', ['clang-19', 'clang']);
  return { compiler, linker: await findTool('MOTEWRIGHT_LLD', ['ld.lld-19', 'ld.lld']) };
}
