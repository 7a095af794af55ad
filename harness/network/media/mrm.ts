import type { JavaRandom } from '../java-random.js';
import { Medium } from './medium.js';
import type { MrmSetup } from './models.js';
import type { Station, Transmission } from './station.js';

/** By PA_LEVEL 3, 7, ... 31 (SWRS041C, table 9). A level between two of these has the lower one's power. */
const OUTPUT_DBM = [-25, -15, -10, -7, -5, -3, -1, 0];
const NO_OUTPUT_DBM = -100;
/** What Cooja's MRM shows a radio that starts to listen in mid-frame. Duty cycles depend on it, through CCA. */
const LATE_LISTENER_DBM = 0;
/** So many deviations above the threshold, a chance rounds to 1. So many below it, a station is out of reach. */
const CERTAIN = 8.3;
const MAX_REACH = 1e12;

/** Free-space path loss, by Friis's equation. */
const lossAtOneMetre = ({ frequencyMhz }: MrmSetup): number => 20 * Math.log10(frequencyMhz) - 27.56;
const neededDbm = (setup: MrmSetup, noiseDbm: number): number =>
  Math.max(noiseDbm + setup.snrThreshold, setup.rxSensitivity);
const deviationOf = ({ gainVariance, noiseVariance }: MrmSetup): number => Math.sqrt(gainVariance + noiseVariance);
const distanceAt = (setup: MrmSetup, dbm: number): number =>
  Math.min(MAX_REACH, 10 ** ((setup.gainMean - lossAtOneMetre(setup) - dbm) / 20));

/** The distance at which half the frames arrive, at full power. */
export const mrmRange = (setup: MrmSetup): number => distanceAt(setup, neededDbm(setup, setup.noiseMean));

/** The standard normal distribution function, from its Taylor series. */
function normalBelow(z: number): number {
  if (Math.abs(z) >= CERTAIN) return z > 0 ? 1 : 0;
  let sum = 0;
  for (let term = z, n = 3; sum + term !== sum; term *= (z * z) / n, n += 2) sum += term;
  return Math.min(0.5 + (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI), 1 - Number.EPSILON);
}

/** The multi-path ray-tracer medium in open space, where the direct ray is the only one. It has two dimensions. */
export class Mrm extends Medium {
  /** The frame that each station last began to receive. */
  private readonly receptions = new Map<Station, Transmission>();

  constructor(
    private readonly setup: MrmSetup,
    private readonly random: JavaRandom,
  ) {
    const faintestDbm = Math.min(neededDbm(setup, setup.noiseMean), setup.noiseMean) - CERTAIN * deviationOf(setup);
    super(distanceAt(setup, faintestDbm), {}, setup.noiseMean);
  }

  protected propagate(transmission: Transmission): void {
    const { setup } = this;
    const { frame, sender } = transmission;
    const sentDbm = (frame.powerLevel < 3 ? NO_OUTPUT_DBM : OUTPUT_DBM[(frame.powerLevel - 3) >> 2]) + setup.gainMean;
    for (const station of this.neighbourhood.of(sender).stations) {
      if (station.channel !== frame.channel) {
        this.link(transmission, station, LATE_LISTENER_DBM, false);
        continue;
      }
      const distance = Math.hypot(station.position.x - sender.position.x, station.position.y - sender.position.y);
      const lossDb = Math.max(0, lossAtOneMetre(setup) + 20 * Math.log10(distance));
      const dbm = this.faded(sentDbm - lossDb, setup.gainVariance);
      if (this.clearsNoise(dbm)) this.arrive(transmission, station, dbm);
      else if (!setup.capture && dbm > setup.noiseMean) this.jam(transmission, station, dbm);
    }
  }

  private faded(mean: number, variance: number): number {
    return this.setup.fading ? mean + Math.sqrt(variance) * this.random.nextGaussian() : mean;
  }

  private clearsNoise(dbm: number): boolean {
    const { setup } = this;
    const marginDb = dbm - neededDbm(setup, this.faded(setup.noiseMean, setup.noiseVariance));
    const deviation = setup.fading ? 0 : deviationOf(setup);
    const chance = deviation > 0 ? normalBelow(marginDb / deviation) : Number(marginDb >= 0);
    return chance === 1 || this.random.nextDouble() < chance;
  }

  private arrive(transmission: Transmission, station: Station, dbm: number): void {
    const { capture, captureThreshold } = this.setup;
    if (!station.isOn) return this.jam(transmission, station, LATE_LISTENER_DBM);
    if (station.isInterfered || station.isTransmitting) return this.jam(transmission, station, dbm);
    if (station.isReceiving) {
      if (!capture) return this.jam(transmission, station, dbm);
      if (dbm < station.dbm - captureThreshold) return;
      // The radio itself decides whether it can still lock on: it can until the older frame's delimiter.
      const older = this.receptions.get(station);
      if (older) this.cut(transmission.frame.start, older, station);
    }
    this.receptions.set(station, transmission);
    this.link(transmission, station, dbm, true);
  }

  private jam(transmission: Transmission, station: Station, dbm: number): void {
    this.link(transmission, station, dbm, false);
    if (!station.isOn || !station.isInterfered) station.interfere(transmission.frame.start);
  }
}
