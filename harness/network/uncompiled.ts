// What compiled code uses, and that stays JavaScript: it seldom runs, or needs more of the language than the compiler has.

export { encryptBlock, FrameCipher } from '../../emulator/chips/cc2420/frame-cipher.js';
export { verdictOnBoard } from '../../emulator/debug/other-board.js';
export { hex } from '../../emulator/diagnostics.js';
export { isReserved } from '../../emulator/image/sections.js';
export { diagnose } from '../debug/diagnosis.js';
export { Reporter } from './reporter.js';
export { bitsOfSeed, seedFor } from './seeds.js';
