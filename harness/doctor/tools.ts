// Looks for the outside programs that some features need.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { findToolchain, MissingToolError, runTool, type Toolchain } from '../firmware/toolchain.js';
import type { Finding } from './finding.js';

const INSTALL_BUILD_TOOLS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'xcode-select --install; brew install cmake',
  win32: 'install CMake, and Visual Studio Build Tools with "Desktop development with C++"',
};
const DEBIAN_INSTALL_BUILD_TOOLS = 'sudo apt-get install cmake g++ make';

async function findProgram(subject: string, commands: readonly string[], remedy: string): Promise<Finding> {
  for (const command of commands) {
    const { succeeded, stdout } = await runTool(command, ['--version']);
    if (succeeded) return { subject, state: 'ok', detail: new TextDecoder().decode(stdout).split(/\r?\n/)[0] };
  }
  return { subject, state: 'missing', detail: `no ${commands.join(' or ')} on the path`, remedy };
}

/** The programs that cmake-js looks for. On Windows it finds Visual Studio itself, which is not on the path. */
export function checkBuildTools(): Promise<Finding[]> {
  const remedy = INSTALL_BUILD_TOOLS[process.platform] ?? DEBIAN_INSTALL_BUILD_TOOLS;
  const unixTools = { 'C++ compiler': ['g++', 'clang++'], make: ['ninja', 'make'] };
  const tools = { CMake: ['cmake'], ...(process.platform !== 'win32' && unixTools) };
  return Promise.all(Object.entries(tools).map(([subject, commands]) => findProgram(subject, commands, remedy)));
}

/** Apple's clang, for one, runs but has no MSP430 back end. */
async function checkCompiler({ command, version }: Toolchain['compiler']): Promise<Finding> {
  const args = ['--target=msp430', '-x', 'c', '-S', '-', '-o', '-'];
  if ((await runTool(command, args, undefined, 'int x;')).succeeded) {
    return { subject: 'clang', state: 'ok', detail: version };
  }
  const remedy = "install LLVM's own clang 19, and name it in MOTEWRIGHT_CLANG";
  return { subject: 'clang', state: 'missing', detail: `${version} cannot compile for the MSP430`, remedy };
}

export async function checkFirmwareTools(): Promise<Finding[]> {
  try {
    const { compiler, linker } = await findToolchain();
    return [await checkCompiler(compiler), { subject: 'lld', state: 'ok', detail: linker.version }];
  } catch (error) {
    if (!(error instanceof MissingToolError)) throw error;
    return [{ subject: 'clang and lld', state: 'missing', detail: error.problem, remedy: error.installCommand }];
  }
}

/** Not run: without a configuration, even `sbatch --version` asks the network for one. */
export function checkSlurm(): Finding {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const sbatch = folders.map((folder) => path.join(folder, 'sbatch')).find(existsSync);
  if (sbatch !== undefined) return { subject: 'Slurm', state: 'ok', detail: sbatch };
  return { subject: 'Slurm', state: 'missing', detail: "no sbatch on the path, as a cluster's login node has" };
}
