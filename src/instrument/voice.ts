import type { Datapath } from '../core/datapath.ts';
import { Nco } from '../core/nco.ts';

/** Samples in one straight piece of an ACW's ramp. */
export const RAMP = 32;
const VIBRATO_HZ = 5.5;
const VIBRATO_SEMITONES = 0.5;
/** No level moves across full scale faster than this, so nothing clicks. */
const FASTEST_SECONDS = 0.003;
const OLDEST = 2 ** 29;

/** The envelope and glide, in seconds. */
export interface Contour {
  clock: number;
  attack: number;
  decay: number;
  sustain: number;
  release: number;
  glide: number;
}

/** One note: an NCO, and where its level and pitch are heading. */
export class Voice {
  readonly nco: Nco;
  id = 0;
  state: 'held' | 'released' | 'silenced' = 'silenced';
  /** Samples since the note began, and since it was released. */
  age = 0;
  releaseAge = 0;
  cycles = 0;
  targetCycles = 0;
  /** Octaves a sample while gliding. */
  glideRate = 0;
  level = 0;
  vibrato = 0;
  /** From 0 to 1, at the end of the ramp in hand. */
  amplitude = 0;
  /** The frequency for the ramp in hand, vibrato and all. */
  pitch = 0;
  private envelope = 0;

  constructor(datapath: Datapath) {
    this.nco = new Nco(datapath);
  }

  begin(): void {
    this.state = 'held';
    this.age = 0;
    this.releaseAge = 0;
    this.envelope = 0;
  }

  /** Works out `amplitude` and `pitch`, `elapsed` samples after the last time. */
  plan(contour: Contour, elapsed: number): void {
    const { clock, attack, decay, sustain, release } = contour;
    const seconds = (this.age + RAMP) / clock;
    let envelope = 0;
    if (this.state === 'held') {
      const decayLeft = Math.max(0, 1 - (seconds - attack) / (decay + 1e-9));
      envelope = seconds < attack ? seconds / attack : sustain + (1 - sustain) * decayLeft * decayLeft;
      this.envelope = envelope;
    } else if (this.state === 'released') {
      const releaseLeft = Math.max(0, 1 - (this.releaseAge + RAMP) / (release * clock + 1e-9));
      envelope = this.envelope * releaseLeft * releaseLeft;
    }
    const reach = (this.age === 0 ? RAMP : elapsed) / (FASTEST_SECONDS * clock);
    this.amplitude = Math.max(
      this.amplitude - reach,
      Math.min(this.amplitude + reach, envelope * this.level),
    );

    if (this.cycles !== this.targetCycles) {
      const octaves = Math.log2(this.targetCycles / this.cycles);
      const stride = this.glideRate * elapsed;
      const onTheWay = this.glideRate > 0 && Math.abs(octaves) > stride;
      this.cycles = onTheWay ? this.cycles * 2 ** (Math.sign(octaves) * stride) : this.targetCycles;
    }
    this.pitch = this.cycles;
    if (this.vibrato > 0) {
      this.pitch *=
        2 ** ((this.vibrato * VIBRATO_SEMITONES * Math.sin(2 * Math.PI * VIBRATO_HZ * seconds)) / 12);
    }
  }

  render(cos: Float64Array | null, sin: Float64Array | null, from: number, to: number): void {
    this.nco.render(cos, sin, from, to);
    this.age = Math.min(OLDEST, this.age + to - from);
    if (this.state === 'released') this.releaseAge = Math.min(OLDEST, this.releaseAge + to - from);
  }
}
