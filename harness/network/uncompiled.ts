// What compiled code uses, and that stays JavaScript: it seldom runs, or needs more of the language than the compiler has.

export { encryptBlock, FrameCipher } from '../../emulator/chips/cc2420/frame-cipher.js';
export { Code } from '../../emulator/debug/code.js';
export { FaultFinder } from '../../emulator/debug/fault-finder.js';
export { MemoryUse } from '../../emulator/debug/memory-use.js';
export { Peak } from '../../emulator/debug/peak.js';
export { StackWatch } from '../../emulator/debug/stack-watch.js';
export { hex } from '../../emulator/diagnostics.js';
export { diagnose } from '../debug/diagnosis.js';
export { Reporter } from './reporter.js';
export { bitsOfSeed, seedFor } from './seeds.js';
