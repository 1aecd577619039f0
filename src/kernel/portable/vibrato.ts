/** A note's pitch under vibrato, for `Mixer.playVibrato`. Frequencies are in cycles a sample. */
export class Vibrato {
  /** The vibrato's rate, and the sample rate, in hertz. */
  hertz: number = 0;
  clock: number = 0;
  /** Samples from the note's start to that of the stretch. */
  age: number = 0;
  /** How far the pitch moves either way. */
  octaves: number = 0;
  cycles: number = 0;
  /** Added to the first NCO's frequency. */
  offset: number = 0;
  /** The second NCO's frequency, as a multiple of the pitch. */
  secondRatio: number = 0;
}
