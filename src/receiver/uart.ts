import { mean, sum } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { type Modem, toneOf } from '../modulation/modem.ts';
import { CHARACTER_SHAPES } from '../modulation/modes.ts';
import type { Listener } from './listener.ts';
import type { SampleBuffer } from './sample-buffer.ts';
import { StepCache } from './step-cache.ts';
import { ToneDetector } from './tone-detector.ts';

/** With the start bit and the stop bit. */
export const CHARACTER_BITS = CHARACTER_SHAPES.ascii.bits + 2;
/** Alignments tried in each bit, and the steps kept: enough for a search's 192 bits. */
const [STEPS, CACHED_STEPS] = [8, 2048];
const [SPACE, MARK] = [0, 1];
/** A character below this is taken for noise. */
const LEAST_SNR = 6;
/** No bit of a true character is this much weaker than their mean. */
const WEAKEST_BIT = 0.3;
/** Of the difference between the two filters that a clean signal gives. */
const LEAST_SOFT = 0.4;

export interface UartCharacter {
  /** The first sample of its start bit. */
  at: number;
  code: number;
  level: number;
  /** Its power over the noise beside it. */
  snr: number;
}

/** The sum of the squares of each bit's strength less the mean for its tone. */
function scatter(strengths: number[], bits: number[]): number {
  const means = [SPACE, MARK].map((tone) => mean(strengths.filter((_, k) => bits[k] === tone)));
  return sum(strengths.map((strength, k) => (strength - means[bits[k]]) ** 2));
}

/** Reads 8-N-1. Each character is timed afresh, by the alignment at which its tones differ most. */
export class Uart {
  private readonly detector: ToneDetector;
  private readonly cache: StepCache<number[]>;

  constructor(
    private readonly modem: Modem,
    buffer: SampleBuffer,
  ) {
    this.detector = new ToneDetector(modem, buffer);
    this.cache = new StepCache(modem.period / STEPS, CACHED_STEPS, (from) =>
      this.detector.strengths(modem.channels[0], from),
    );
  }

  get carrier(): Hertz {
    return this.modem.channels[0] + this.detector.offset;
  }

  /** The first character whose start bit half enters the filter between two samples. */
  next(from: number, to: number): UartCharacter | undefined {
    const { step } = this.cache;
    for (let index = Math.round(from / step); index < Math.round(to / step); index++) {
      const character = this.soft(index - 1) >= 0 && this.soft(index) < 0 ? this.read(index) : undefined;
      if (character) return character;
    }
    return undefined;
  }

  all(from: number, to: number): UartCharacter[] {
    const characters: UartCharacter[] = [];
    for (let found = this.next(from, to); found; ) {
      characters.push(found);
      found = this.next(found.at + (CHARACTER_BITS - 1) * this.modem.period, to);
    }
    return characters;
  }

  /** Steers toward a character's tones, and shows its bits. */
  follow({ at, code, level }: UartCharacter, listener: Pick<Listener, 'onSymbol'>): void {
    const { modem, detector } = this;
    const [carrier] = modem.channels;
    const framed = (MARK << (CHARACTER_BITS - 1)) | (code << 1);
    for (let k = 0; k < CHARACTER_BITS; k++) {
      const [bit, from] = [(framed >> k) & 1, at + k * modem.period];
      listener.onSymbol?.(detector.reading(carrier, from, bit, level));
      detector.steer(toneOf(modem, carrier, bit), from);
    }
  }

  /** The soft decision: above 0 for mark, and below for space. */
  private soft(index: number): number {
    const strengths = this.cache.at(index);
    return strengths[MARK] - strengths[SPACE];
  }

  /** How well a character that starts at this step fits, with the mark before it. */
  private fitness(index: number): number {
    const last = CHARACTER_BITS - 1;
    let total = this.soft(index - STEPS) - this.soft(index) + this.soft(index + last * STEPS);
    for (let bit = 1; bit < last; bit++) total += Math.abs(this.soft(index + bit * STEPS));
    return total;
  }

  private read(edge: number): UartCharacter | undefined {
    const { modem, cache } = this;
    const fits = Array.from({ length: STEPS + 1 }, (_, k) => this.fitness(edge + k));
    const index = edge + fits.indexOf(Math.max(...fits));
    const steps = Array.from({ length: CHARACTER_BITS + 1 }, (_, bit) => index + (bit - 1) * STEPS);
    const bits = steps.map((step) => (this.soft(step) > 0 ? MARK : SPACE));
    if (bits[0] !== MARK || bits[1] !== SPACE || bits[CHARACTER_BITS] !== MARK) return undefined;
    const strengths = steps.map((step, k) => cache.at(step)[bits[k]]);
    const level = mean(strengths);
    if (Math.min(...strengths) < WEAKEST_BIT * level) return undefined;
    // One steady tone between mark and space favours each a little in turn.
    const apart = (Math.PI * modem.shift) / modem.baud;
    const fullSoft = level * (1 - Math.abs(Math.sin(apart) / apart));
    if (mean(steps.map((step) => Math.abs(this.soft(step)))) < LEAST_SOFT * fullSoft) return undefined;
    const noise = sum(
      steps.map((step, k) =>
        this.detector.noiseBeside(toneOf(modem, modem.channels[0], bits[k]), step * cache.step),
      ),
    );
    // Noise that is louder at a tone than beside it shows in the tone's unsteady strength.
    const snr = (level ** 2 * steps.length) / Math.max(noise, 2 * scatter(strengths, bits));
    const code = sum(bits.slice(2, -1).map((bit, k) => bit << k));
    return snr > LEAST_SNR ? { at: index * cache.step, code, level, snr } : undefined;
  }
}
