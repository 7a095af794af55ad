/** Ways of going faster that change no result. Each can be switched off, to show that. */
export interface Shortcuts {
  /** A receiver takes in the bytes that move none of its pins in one go. */
  readonly wholeFrames: boolean;
  /** Motes run ahead of each other as far as their radios allow. Without it they take turns at every step. */
  readonly runAhead: boolean;
  /** A listening mote runs further still, and that is taken back if a frame comes. */
  readonly speculate: boolean;
  /**
   * An engine makes a duty-cycled radio's listens itself, as if the air were clear. That too is taken back if it is
   * not.
   */
  readonly quietListens: boolean;
  /**
   * A frame is linked to a radio that is off only if that comes on before its end, and its quiet listens are metered
   * late.
   */
  readonly skipDormant: boolean;
  /** An engine deals with routine accesses and timer interrupts without returning. */
  readonly reflexes: boolean;
  /** The native engine skips to the end of a polling or delay loop. */
  readonly skipLoops: boolean;
  /** An engine translates hot code: to JavaScript, or to the host's where the addon has a translator. */
  readonly translate: boolean;
  /** With the native engine, the peripherals and the network run as the C++ that they are compiled to. */
  readonly compile: boolean;
}

export const ALL_SHORTCUTS: Shortcuts = {
  wholeFrames: true,
  runAhead: true,
  speculate: true,
  quietListens: true,
  skipDormant: true,
  reflexes: true,
  skipLoops: true,
  translate: true,
  compile: true,
};
