import type { Datapath } from '../core/datapath.ts';
import { MAX_TRACED_SAMPLES, type WordListener, type WordTrace } from '../core/word-trace.ts';
import { UNITY_ACW } from '../core/words.ts';

const TURN = 2 * Math.PI;
/** An FCW that leaves the dropped bits no more values than this has a mean error of its own. */
const FEW_RESIDUES = 64;
/** A cubic Taylor step from one of so many sines is off by (2π/1024)⁴/24, or −204 dB, and is far cheaper than Math.sin. */
const SINES = 1024;

/** What a datapath does to its carrier on average, which is no error: a delay and a loss. */
export interface CarrierResponse {
  /** The complex gain at an FCW whose dropped bits take every value. */
  real: number;
  imaginary: number;
  /** The part of it that comes from rounding the table. */
  tableGain: number;
  /** For a table of few levels: each level's share of the carrier, over that level. Otherwise empty. */
  levelWeights: Float64Array;
  /** The unrounded cycles of a waveform other than the sine, one for each band, peaking at 1. */
  cycles: Float64Array[];
}

export const NO_LOSS: CarrierResponse = {
  real: 1,
  imaginary: 0,
  tableGain: 1,
  levelWeights: new Float64Array(0),
  cycles: [],
};

/** Adds up what the words that it hears would give with no truncation and no rounding. It never allocates. */
export class IdealOscillator implements WordListener {
  readonly everyVoice = true;
  /** In the table's own units. The caller clears them. */
  readonly cos = new Float64Array(MAX_TRACED_SAMPLES);
  readonly sin = new Float64Array(MAX_TRACED_SAMPLES);
  wantsCos = true;
  wantsSin = true;
  /** The complex gain for the piece in hand. */
  private readonly gain = new Float64Array(2);
  /** A turn and a quarter, so that each sine has its cosine. */
  private readonly sines = new Float64Array(1.25 * SINES).map((_, k) => Math.sin((TURN * k) / SINES));
  /** Mean gains that are known: the lowest residue, then the gain's two parts. A fade asks for one at every sample. */
  private readonly means = new Float64Array(3 * 2 * FEW_RESIDUES).fill(-1);

  constructor(
    private datapath: Datapath,
    private response: CarrierResponse,
  ) {}

  configure(datapath: Datapath, response: CarrierResponse): void {
    this.datapath = datapath;
    this.response = response;
    this.means.fill(-1);
  }

  onTrace(trace: WordTrace, from: number, to: number): void {
    // Within a trace the ACW is a straight line.
    if (trace.acw[from] === 0 && trace.acw[to - 1] === 0) return;
    for (let start = from, end = from; start < to; start = end) {
      while (end < to && trace.fcw[end] === trace.fcw[start]) end++;
      this.findGain(trace, start, end);
      this.allowForAcwRounding(trace, (start + end) >> 1);
      if (this.wantsCos) this.add(this.cos, trace, start, end);
      if (this.wantsSin) this.add(this.sin, trace, start, end);
    }
  }

  private findGain({ acc, fcw, pcw }: WordTrace, from: number, to: number): void {
    const { gain, response, means } = this;
    const { step, settings, ditherGain, feedback } = this.datapath;
    const { dither, correction, phaseBits } = settings;
    let residues = 1;
    while (residues <= FEW_RESIDUES && !Number.isInteger((fcw[from] * residues) / step)) residues *= 2;
    const modulated = pcw[from] !== pcw[to - 1] || pcw[from] !== pcw[(from + to) >> 1];
    gain[0] = response.real;
    gain[1] = response.imaginary;
    if (residues > FEW_RESIDUES || modulated || feedback > 0) return;

    const grid = step / residues;
    const lowest = (acc[from] + pcw[from]) % grid;
    const slot = 3 * (residues + (lowest & (residues - 1)));
    if (means[slot] === lowest) {
      gain[0] = means[slot + 1];
      gain[1] = means[slot + 2];
      return;
    }
    const stepAngle = TURN / (1 << phaseBits);
    const reach = dither === 'none' || step === 1 ? 0 : ditherGain / 256;
    const weight = response.tableGain / residues;
    gain.fill(0);
    for (let residue = lowest; residue < step; residue += grid) {
      // The odds that dither moves the address up or down by one.
      let up = 0;
      let down = 0;
      if (reach > 0 && dither === 'uniform') up = Math.max(0, residue / step + reach - 1) / reach;
      else if (reach > 0) {
        up = Math.max(0, (residue + 0.5) / step + reach - 1) ** 2 / (2 * reach * reach);
        down = Math.max(0, reach - (residue + 0.5) / step) ** 2 / (2 * reach * reach);
      }
      for (let move = -1; move <= 1; move++) {
        const odds = weight * (move < 0 ? down : move > 0 ? up : 1 - up - down);
        const lag = stepAngle * (residue / step - move);
        const along = correction === 'feedforward2' ? 1 - (lag * lag) / 2 : 1;
        const across = correction === 'none' ? 0 : lag;
        gain[0] += odds * (along * Math.cos(lag) + across * Math.sin(lag));
        gain[1] += odds * (across * Math.cos(lag) - along * Math.sin(lag));
      }
    }
    means[slot] = lowest;
    means[slot + 1] = gain[0];
    means[slot + 2] = gain[1];
  }

  /** With few levels, rounding entry × ACW changes the carrier's size too. */
  private allowForAcwRounding({ acw }: WordTrace, n: number): void {
    const { levelWeights } = this.response;
    if (levelWeights.length === 0 || acw[n] === 0) return;
    const share = acw[n] / UNITY_ACW;
    let sum = 0;
    for (let level = 1; level < levelWeights.length; level++) {
      // A tie rounds up, which is outward in one half of the cycle and inward in the other.
      const scaled = level * share;
      sum += (levelWeights[level] * (Math.floor(scaled + 0.5) + Math.ceil(scaled - 0.5))) / 2;
    }
    this.gain[0] *= sum / share;
    this.gain[1] *= sum / share;
  }

  private add(sum: Float64Array, { acc, fcw, pcw, acw }: WordTrace, from: number, to: number): void {
    const { modulus, peak } = this.datapath;
    const { gain, sines } = this;
    const { cycles } = this.response;
    const scale = (Math.sqrt(gain[0] * gain[0] + gain[1] * gain[1]) * peak) / UNITY_ACW;
    // The whole turn keeps each place above 0.
    const lead = Math.atan2(gain[1], gain[0]) / TURN + (sum === this.cos ? 1.25 : 1);
    const perUnit = 1 / modulus;
    if (cycles.length === 0) {
      for (let n = from; n < to; n++) {
        const place = ((acc[n] + pcw[n]) * perUnit + lead) * SINES;
        const k = place | 0;
        const angle = (place - k) * (TURN / SINES);
        const sine = sines[k & (SINES - 1)];
        const cosine = sines[(k & (SINES - 1)) + (SINES >> 2)];
        sum[n] +=
          scale * acw[n] * (sine + angle * (cosine - angle * (0.5 * sine + (1 / 6) * angle * cosine)));
      }
      return;
    }
    let band = 0;
    const distance = Math.min(fcw[from], modulus - fcw[from]);
    while (band < cycles.length - 1 && distance * (4 << band) <= modulus) band++;
    const cycle = cycles[band];
    const mask = cycle.length - 1;
    for (let n = from; n < to; n++) {
      // A cubic through the four nearest entries.
      const place = ((acc[n] + pcw[n]) * perUnit + lead) * cycle.length;
      const k = place | 0;
      const x = place - k;
      const inner = cycle[k & mask] * (1 - x) + cycle[(k + 1) & mask] * x;
      const outer = (cycle[(k - 1) & mask] * (2 - x) + cycle[(k + 2) & mask] * (1 + x)) * (1 / 3);
      sum[n] += scale * acw[n] * (inner + ((inner - outer) * x * (1 - x)) / 2);
    }
  }
}
