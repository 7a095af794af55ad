// SLAU049 11.3 and 12.3.

/** Offsets from TxCTL. Each channel has a word in Cctl and in Ccr. */
export const enum Tx {
  Ctl = 0x00,
  Cctl = 0x02,
  R = 0x10,
  Ccr = 0x12,
}

export const enum Ctl {
  Ifg = 0x01,
  Ie = 0x02,
  Request = Ifg | Ie,
  Clr = 0x04,
  McShift = 4,
  IdShift = 6,
  SselShift = 8,
  CntlShift = 11,
  GroupShift = 13,
}

export const enum CountMode {
  Stop,
  Up,
  Continuous,
  UpDown,
}

export const enum Cctl {
  Ifg = 0x001,
  Cov = 0x002,
  Out = 0x004,
  Cci = 0x008,
  Ie = 0x010,
  Outmod = 0x0e0,
  OutmodShift = 5,
  Cap = 0x100,
  /** Timer_A only. */
  Scci = 0x400,
  /** Timer_B only. */
  ClldShift = 9,
  CcisShift = 12,
  Rising = 0x4000,
  Falling = 0x8000,
  Request = Ifg | Ie,
  Outcome = Ifg | Cov,
}

/** When Timer_B copies TBCCRx to its compare latch. */
export const enum LatchLoad {
  AtOnce,
  AtZero,
  AtZeroOrTop,
  AtMatch,
}
