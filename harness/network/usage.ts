/** PowerTracker's counters, in µs. */
export interface RadioTimes {
  readonly monitoredUs: number;
  readonly onUs: number;
  readonly txUs: number;
  readonly rxUs: number;
  readonly interferedUs: number;
}

/** Where one mote's time has gone. Time before its boot, or powered off, is in no CPU figure. */
export interface MoteUsage {
  /** Up to the present. */
  readonly radio: RadioTimes;
  /** Up to the radio's last event, which is what Cooja's PowerTracker prints. */
  readonly powerTracker: RadioTimes;
  /** Time with the transmitter on, calibration included, by TXCTRL.PA_LEVEL (0 to 31). Part of `radio.onUs`. */
  readonly transmitterUsByLevel: readonly number[];
  /** Time with the radio's crystal running but neither receiver nor transmitter on. */
  readonly radioIdleUs: number;
  /** Time with the radio's regulator on and its crystal stopped. */
  readonly radioPowerDownUs: number;
  readonly cpuActiveUs: number;
  readonly cpuActiveCycles: number;
  /** Time in LPM0 to LPM4. */
  readonly cpuSleepUs: readonly number[];
  readonly framesSent: number;
  /** Restarts by the watchdog or a key violation. */
  readonly resets: number;
  /** The deepest that the main stack has been. */
  readonly peakStackBytes: number;
}
