import type { ErrorModel } from '../../analysis/error-model.ts';
import { IdealOscillator, NO_LOSS } from '../../analysis/ideal-oscillator.ts';
import type { Datapath } from '../../core/datapath.ts';
import { MIX_FULL_SCALE } from '../../render/mixer/full-scale.ts';
import type { SourceMixer } from '../../render/mixer/source-mixer.ts';
import { MOST_MEASURED_VOICES } from './protocol.ts';

/** However many notes sound, the amplified error never peaks above this: half of what a chord may. */
const CEILING = 0.5;
/** Long enough not to click. */
const CROSSFADE_SECONDS = 0.02;
/** After the ceiling has held the gain down, it comes back slowly enough not to pump. */
const RECOVERY_DB_A_SECOND = 12;
/** Each event splits the block for every voice. So many pieces in one block take about a seventh of its time. */
const MOST_PIECES = 768;

const [STATED, IN_FORCE, SHARE] = [0, 1, 2];

/** The played samples less the ideal oscillators: for the meter, and amplified for "Error only". It never allocates. */
export class ErrorPath {
  heard = false;
  measured = false;
  /** Whether the ideal oscillator has to hear the words of the stretch in hand. */
  listening = false;
  /** Set when there was too much to follow. Whoever reports that clears it. */
  overloaded = false;
  readonly ideal: IdealOscillator;
  private modelled = false;
  /** Since the last `render`: the voices of each stretch added up, and whether the ideal missed a stretch. */
  private pieces = 0;
  private missed = false;
  /** The model's gain, the gain in force, and how far the output has faded from the sound to its error. */
  private readonly levels = Float64Array.of(1, 1, 0);

  constructor(
    datapath: Datapath,
    private readonly clock: number,
  ) {
    this.ideal = new IdealOscillator(datapath, NO_LOSS);
  }

  get decibels(): number {
    return 20 * Math.log10(this.levels[IN_FORCE]);
  }

  /** Without a model the error is silent. */
  configure(datapath: Datapath, model: ErrorModel | undefined): void {
    this.modelled = model !== undefined;
    if (!model) return;
    this.ideal.configure(datapath, model.response);
    this.levels.fill(10 ** (model.gain / 20), STATED, SHARE);
  }

  /** Call it before the mixer renders these samples. */
  begin({ output, synth, chip }: SourceMixer, from: number, to: number): void {
    const { ideal } = this;
    const audible = this.heard || this.levels[SHARE] > 0;
    const voices = this.measured && !audible ? synth.sounding : 0;
    this.pieces += voices;
    const tooMuch = voices > MOST_MEASURED_VOICES || this.pieces > MOST_PIECES;
    this.overloaded ||= tooMuch;
    // The chip has a ROM of its own, with no ideal to take away.
    this.listening = this.modelled && !chip.sounding && (audible || (this.measured && !tooMuch));
    this.missed ||= !this.listening;
    ideal.wantsCos = output !== 'sin';
    ideal.wantsSin = output !== 'cos';
    if (!this.listening) return;
    ideal.cos.fill(0, from, to);
    ideal.sin.fill(0, from, to);
  }

  /** Writes the `error` of the mixer's samples, and what is to be `heard` of either. Returns whether the error is known. */
  render(
    mixer: SourceMixer,
    error: Float32Array[],
    heard: Float32Array[],
    from: number,
    to: number,
  ): boolean {
    const { ideal, levels, clock } = this;
    const { played } = mixer;
    const wanted = this.heard && mixer.lead !== 'chip';
    const subtracts = !this.missed;
    this.missed = false;
    this.pieces = 0;
    const perStep = MIX_FULL_SCALE * mixer.datapath.toFloat;
    let peak = 0;
    for (let channel = 0; channel < 2; channel++) {
      const exact = (channel === 0 ? ideal.wantsCos : !ideal.wantsSin) ? ideal.cos : ideal.sin;
      for (let n = from; n < to; n++) {
        error[channel][n] = subtracts ? played[channel][n] - exact[n] * perStep : 0;
        peak = Math.max(peak, Math.abs(error[channel][n]));
      }
    }
    const recovered = levels[IN_FORCE] * 10 ** ((RECOVERY_DB_A_SECOND * (to - from)) / (20 * clock));
    levels[IN_FORCE] = Math.min(levels[STATED], recovered, CEILING / peak);

    const stride = (wanted ? 1 : -1) / (CROSSFADE_SECONDS * clock);
    for (let n = from; n < to; n++) {
      const share = Math.max(0, Math.min(1, levels[SHARE] + stride));
      levels[SHARE] = share;
      for (let channel = 0; channel < 2; channel++) {
        heard[channel][n] = (1 - share) * played[channel][n] + share * levels[IN_FORCE] * error[channel][n];
      }
    }
    return subtracts;
  }
}
