import { MAX_POWER_LEVEL } from '../../../emulator/chips/cc2420/air.js';
import { TICKS_PER_MS } from '../../../emulator/time/ticks.js';
import { JavaRandom } from '../java-random.js';
import { seedFor } from '../seeds.js';
import { Medium } from './medium.js';
import type { LogisticLossSetup } from './models.js';
import type { Station, Transmission } from './station.js';

/** A frame survives a later one that is weaker by more than this. */
const REJECTION_DB = 3;
/** Stands in for no distance at all, whose logarithm is infinite. */
const NEAREST = 0.01;
const VARIATION_STEP = 10_000 * TICKS_PER_MS;

interface Variation {
  readonly random: JavaRandom;
  steps: number;
  lossDb: number;
}

/** Log-distance path loss with Gaussian noise, and a chance of reception that is a logistic function of the signal. */
export class LogisticLoss extends Medium {
  protected override readonly lostFramesJam = false;
  private readonly variations = new Map<number, Variation>();

  constructor(
    private readonly setup: LogisticLossSetup,
    private readonly random: JavaRandom,
    private readonly seed: bigint,
  ) {
    super(setup.transmitRange, setup.baseRssi);
  }

  protected propagate(transmission: Transmission): void {
    const { setup, random } = this;
    const { frame, sender } = transmission;
    if (setup.txSuccess < 1 && random.nextDouble() > setup.txSuccess) return;
    const range = (setup.transmitRange * frame.powerLevel) / MAX_POWER_LEVEL;
    const { stations, distances } = this.neighbourhood.of(sender);
    for (const [index, station] of stations.entries()) {
      const gainDb = 10 * setup.pathLossExponent * Math.log10(range / (distances[index] || NEAREST));
      const meanDbm = setup.rxSensitivity + gainDb - this.variationDb(sender, station, frame.start);
      const dbm = this.withNoise(meanDbm);
      const isTuned = station.channel === frame.channel;
      const isFree = isTuned && station.isOn && !station.isInterfered && !station.isTransmitting;
      // As in Cooja, the noise that decides reception is not the noise that the receiver measures.
      const isReceived = isFree && !station.isReceiving && random.nextDouble() < this.chance(this.withNoise(meanDbm));
      const isShrugged = station.isReceiving && station.dbm - dbm > REJECTION_DB;
      this.link(transmission, station, dbm, isReceived);
      if (isTuned && (isFree ? station.isReceiving && !isShrugged : !station.isInterfered)) {
        station.interfere(frame.start);
      }
    }
  }

  private withNoise(dbm: number): number {
    return dbm + this.setup.noiseSigma * this.random.nextGaussian();
  }

  private chance(dbm: number): number {
    return 1 / (1 + Math.exp(this.setup.inflectionPoint - dbm));
  }

  /** A random walk that both directions share. It has its own generator, so that it can be brought up to date late. */
  private variationDb(a: Station, b: Station, time: number): number {
    const { timeVariation, minVariation, maxVariation } = this.setup;
    if (!timeVariation) return 0;
    const key = Math.min(a.id, b.id) * 0x10000 + Math.max(a.id, b.id);
    let walk = this.variations.get(key);
    if (!walk) {
      walk = { random: new JavaRandom(seedFor(this.seed, key)), steps: 0, lossDb: 0 };
      this.variations.set(key, walk);
    }
    for (; (walk.steps + 1) * VARIATION_STEP <= time; walk.steps++) {
      walk.lossDb = Math.max(minVariation, Math.min(maxVariation, walk.lossDb + walk.random.nextDouble() - 0.5));
    }
    return walk.lossDb;
  }
}
