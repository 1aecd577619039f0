import type { Datapath } from '../core/datapath.ts';
import { MAX_TRACED_SAMPLES, type WordListener, type WordTrace } from '../core/word-trace.ts';
import { UNITY_ACW } from '../core/words.ts';

const TURN = 2 * Math.PI;
/** An FCW that leaves the dropped bits no more values than this has a mean error of its own. */
const FEW_RESIDUES = 64;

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

  constructor(
    public datapath: Datapath,
    public response: CarrierResponse,
  ) {}

  onTrace(trace: WordTrace, from: number, to: number): void {
    for (let start = from, end = from; start < to; start = end) {
      while (end < to && trace.fcw[end] === trace.fcw[start]) end++;
      this.findGain(trace, start, end);
      this.allowForAcwRounding(trace, (start + end) >> 1);
      if (this.wantsCos) this.add(this.cos, trace, start, end);
      if (this.wantsSin) this.add(this.sin, trace, start, end);
    }
  }

  private findGain({ acc, fcw, pcw }: WordTrace, from: number, to: number): void {
    const { gain, response } = this;
    const { step, settings, ditherGain } = this.datapath;
    const { dither, correction, phaseBits } = settings;
    let grid = step;
    while (fcw[from] % grid !== 0 && step <= FEW_RESIDUES * grid) grid /= 2;
    const modulated = pcw[from] !== pcw[to - 1] || pcw[from] !== pcw[(from + to) >> 1];
    gain[0] = response.real;
    gain[1] = response.imaginary;
    if (step > FEW_RESIDUES * grid || modulated || correction === 'feedback' || correction === 'feedback2')
      return;

    const stepAngle = TURN / (1 << phaseBits);
    const reach = dither === 'none' || step === 1 ? 0 : ditherGain / 256;
    const weight = (response.tableGain * grid) / step;
    gain.fill(0);
    for (let residue = (acc[from] + pcw[from]) % grid; residue < step; residue += grid) {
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
  }

  /** With few levels, rounding entry × ACW changes the carrier's size too. */
  private allowForAcwRounding({ acw }: WordTrace, n: number): void {
    const { levelWeights } = this.response;
    if (levelWeights.length === 0 || acw[n] === 0) return;
    const share = acw[n] / UNITY_ACW;
    let sum = 0;
    for (let level = 1; level < levelWeights.length; level++) {
      // A tie rounds up, which is outward in one half of the cycle and inward in the other.
      sum += (levelWeights[level] * (Math.round(level * share) - Math.round(-level * share))) / 2;
    }
    this.gain[0] *= sum / share;
    this.gain[1] *= sum / share;
  }

  private add(sum: Float64Array, { acc, fcw, pcw, acw }: WordTrace, from: number, to: number): void {
    const { modulus, peak } = this.datapath;
    const { gain } = this;
    const { cycles } = this.response;
    const scale = (Math.sqrt(gain[0] * gain[0] + gain[1] * gain[1]) * peak) / UNITY_ACW;
    const lead = Math.atan2(gain[1], gain[0]) / TURN + (sum === this.cos ? 0.25 : 0);
    if (cycles.length === 0) {
      for (let n = from; n < to; n++)
        sum[n] += scale * acw[n] * Math.sin(TURN * ((acc[n] + pcw[n]) / modulus + lead));
      return;
    }
    let band = 0;
    const distance = Math.min(fcw[from], modulus - fcw[from]);
    while (band < cycles.length - 1 && distance * (4 << band) <= modulus) band++;
    const cycle = cycles[band];
    const mask = cycle.length - 1;
    for (let n = from; n < to; n++) {
      // A cubic through the four nearest entries.
      const place = ((acc[n] + pcw[n]) / modulus + lead + 1) * cycle.length;
      const k = Math.floor(place) | 0;
      const x = place - k;
      const inner = cycle[k & mask] * (1 - x) + cycle[(k + 1) & mask] * x;
      const outer = (cycle[(k - 1) & mask] * (2 - x) + cycle[(k + 2) & mask] * (1 + x)) / 3;
      sum[n] += scale * acw[n] * (inner + ((inner - outer) * x * (1 - x)) / 2);
    }
  }
}
