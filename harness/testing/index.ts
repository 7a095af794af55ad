// `motewright/testing`. What is exported here must keep working: add to it only on purpose.
export { startNetwork, withNetwork } from './start.js';

export type { Frame } from './frames.js';
export type { SerialLine } from './history.js';
export type { TestMote } from './mote.js';
export type { TestNetwork } from './network.js';
export type { TestOptions } from './options.js';
