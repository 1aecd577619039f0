import { SETTING_KEYS } from './synth-events.ts';

/** No level moves across full scale faster than this, so nothing clicks. */
const FASTEST_SECONDS = 0.003;
const [ATTACK, DECAY, SUSTAIN, RELEASE, GLIDE] = (
  ['attack', 'decay', 'sustain', 'release', 'glide'] as const
).map((key) => SETTING_KEYS.indexOf(key));

/** The envelope and the glide. Times are in samples, and a rate is the share of its stage that one sample takes. */
export class Contour {
  readonly clock: number;
  readonly fastestRate: number;
  // Fractions from the start, so that V8 lays these out as doubles once and for all.
  attack = 0.5;
  attackRate = 0.5;
  decayRate = 0.5;
  sustain = 0.5;
  releaseRate = 0.5;
  glide = 0.5;

  constructor(clock: number) {
    this.clock = clock;
    this.fastestRate = 1 / (FASTEST_SECONDS * clock);
  }

  /** Takes a `set` event, and ignores those of other settings. */
  set(event: Float64Array): void {
    const index = event[2];
    const samples = event[3] * this.clock;
    const rate = 1 / (samples + 1e-9);
    if (index === ATTACK) {
      this.attack = samples;
      this.attackRate = rate;
    } else if (index === DECAY) this.decayRate = rate;
    else if (index === SUSTAIN) this.sustain = event[3];
    else if (index === RELEASE) this.releaseRate = rate;
    else if (index === GLIDE) this.glide = samples;
  }
}
