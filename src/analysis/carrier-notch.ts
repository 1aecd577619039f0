/** Time constants for which the output stays muted: the carrier falls 8.7 dB in each. */
const SETTLING = 28;
const SHORTEST = 32;
const LONGEST = 8192;
/** About 15 Hz wide, so that hiss cannot pass for a carrier either. */
const SETTLED = 1024;

/**
 * Removes one known frequency, whatever its level and phase, and amplifies the rest. Subtracting an ideal
 * sine would not do: truncation delays the carrier by a part of a table step that depends on the FCW and the
 * dither. The notch starts wide, to settle fast, and then narrows. It never allocates.
 */
export class CarrierNotch {
  private cycles = 0.25;
  private gain = 1;
  private firstTimeConstant = SHORTEST;
  private phase = 0;
  private cosWeight = 0;
  private sinWeight = 0;
  private age = 0;

  /** Samples of silence after `tune` or a jump in the input. */
  get settlingSamples(): number {
    return SETTLING * this.firstTimeConstant;
  }

  /** `cycles` is FCW / 2^N. */
  tune(cycles: number, gain: number): void {
    const fromImage = Math.abs(2 * cycles - Math.round(2 * cycles));
    this.cycles = cycles;
    this.gain = gain;
    // A real tone cannot be told from its own image faster than they beat.
    this.firstTimeConstant = Math.min(LONGEST, Math.max(SHORTEST, Math.ceil(0.7 / fromImage)));
    this.age = 0;
  }

  /** The output never passes ±1: a sample that would is taken for a new carrier, and mutes it again. */
  process(input: Float32Array, output: Float32Array): void {
    const { cycles, gain, firstTimeConstant, settlingSamples } = this;
    let { phase, cosWeight, sinWeight, age } = this;
    for (let n = 0; n < input.length; n++) {
      const cos = Math.cos(2 * Math.PI * phase);
      const sin = Math.sin(2 * Math.PI * phase);
      const error = input[n] - cosWeight * cos - sinWeight * sin;
      if (age > settlingSamples && Math.abs(error * gain) > 1) age = 0;
      const heard = Math.max(0, age++ - settlingSamples);
      const correction = (2 * error) / Math.max(firstTimeConstant, Math.min(SETTLED, heard / 4));
      cosWeight += correction * cos;
      sinWeight += correction * sin;
      output[n] = error * gain * Math.min(1, heard / 512);
      phase = (phase + cycles) % 1;
    }
    this.phase = phase;
    this.cosWeight = cosWeight;
    this.sinWeight = sinWeight;
    this.age = age;
  }
}
