import type { Datapath } from './datapath.ts';
import type { ControlWords } from './events.ts';
import { ACW_FRACTION_BITS } from './loops/loop.ts';
import { UNITY_ACW } from './words.ts';

/** Samples over which count × FCW stays exact in a double at N = 48. */
const EXACT_STRIDE = 16;

/**
 * The numerically controlled oscillator. It trusts its caller and never allocates. The audio thread
 * assigns its words directly, since a double passed as an argument may be boxed.
 */
export class Nco {
  datapath: Datapath;
  acc = 0;
  fcw = 0;
  pcw = 0;
  /** The ACW × 2^ACW_FRACTION_BITS. */
  fineAcw = UNITY_ACW << ACW_FRACTION_BITS;
  /** Added to `fineAcw` after each sample. Whoever sets it stops the ramp within 0 to unity. */
  acwSlope = 0;
  e1 = 0;
  e2 = 0;
  /** The xorshift32 state, unsigned. */
  random = 1;
  /** The cycle now being played. */
  entries: Int32Array;

  constructor(datapath: Datapath) {
    this.datapath = datapath;
    this.random = datapath.settings.seed;
    [this.entries] = datapath.bands;
  }

  write({ fcw, pcw, acw, reset }: ControlWords): void {
    if (fcw !== undefined) this.fcw = fcw;
    if (pcw !== undefined) this.pcw = pcw;
    if (acw !== undefined) this.fineAcw = acw << ACW_FRACTION_BITS;
    if (reset) this.reset();
  }

  reset(): void {
    this.acc = 0;
    this.e1 = 0;
    this.e2 = 0;
  }

  /** Changes the settings, keeping phase and frequency as closely as the new N allows. */
  configure(datapath: Datapath): void {
    const { modulus, settings } = datapath;
    const scale = modulus / this.datapath.modulus;
    this.acc = Math.floor(this.acc * scale);
    this.fcw = Math.round(this.fcw * scale) % modulus;
    this.pcw = Math.round(this.pcw * scale) % modulus;
    if (datapath.step !== this.datapath.step || settings.correction !== this.datapath.settings.correction) {
      this.e1 = 0;
      this.e2 = 0;
    }
    if (settings.seed !== this.datapath.settings.seed) this.random = settings.seed;
    this.datapath = datapath;
  }

  /** Adds samples `from` to `to` − 1 to the buffers, which hold integers. Give at least one. */
  render(cos: Float64Array | null, sin: Float64Array | null, from: number, to: number): void {
    const { loop, bands } = this.datapath;
    this.entries = bands[bands.length > 1 ? this.richestBand() : 0];
    if (cos !== null) {
      const { random, e1, e2 } = this;
      loop(this, cos, from, to, true);
      if (sin !== null) {
        // Q has to see the same dither and the same errors as I.
        this.random = random;
        this.e1 = e1;
        this.e2 = e2;
      }
    }
    if (sin !== null) loop(this, sin, from, to, false);
    this.advance(to - from);
  }

  /** The richest band whose top harmonic stays within clock/2. */
  private richestBand(): number {
    const { modulus, table } = this.datapath;
    let band = 0;
    let doubledTop = 2 * Math.min(this.fcw, modulus - this.fcw);
    for (; band < table.bands - 1 && doubledTop <= modulus / 2; doubledTop *= 2) band++;
    return band;
  }

  private advance(count: number): void {
    const { modulus, settings } = this.datapath;
    if (settings.accumulatorBits <= 32) {
      const justify = 32 - settings.accumulatorBits;
      this.acc = ((this.acc + Math.imul(count, this.fcw)) << justify) >>> justify;
    } else {
      for (let left = count; left > 0; left -= EXACT_STRIDE) {
        const sum = this.acc + Math.min(left, EXACT_STRIDE) * this.fcw;
        this.acc = sum - Math.floor(sum / modulus) * modulus;
      }
    }
    this.fineAcw += count * this.acwSlope;
  }
}
