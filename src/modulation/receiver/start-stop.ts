import { baudotDecoder } from '../alphabets.ts';
import { type Modem, toneOf } from '../modem.ts';
import { CHARACTER_SHAPES } from '../modes.ts';
import type { Listener } from './listener.ts';
import { Scan } from './scan.ts';
import type { Listening, Tape } from './tape.ts';
import { ToneDetector } from './tone-detector.ts';

const STEPS = 8;
const [SPACE, MARK] = [0, 1];
/** Power over the noise beside it. One clear character opens the squelch, and so does a run of faint ones. */
const SQUELCH = { clear: 40, faint: 6, run: 4 };
/** No bit of a true character is this much weaker than their mean. */
const WEAKEST_BIT = 0.3;
/** Bit periods without a character, after which the signal counts as gone. */
const PATIENCE = 40;

interface Character {
  /** The step of its start bit. */
  index: number;
  /** From the start bit to the first stop bit. */
  bits: number[];
  level: number;
  clarity: number;
}

/** The sum of the squares of each bit's strength less the mean for its tone. */
function scatter(strengths: number[], bits: number[]): number {
  const means = [SPACE, MARK].map((tone) => {
    const alike = strengths.filter((_, k) => bits[k] === tone);
    return alike.reduce((sum, strength) => sum + strength) / alike.length;
  });
  return strengths.reduce((sum, strength, k) => sum + (strength - means[bits[k]]) ** 2, 0);
}

/** A UART: each character is timed afresh, by the alignment at which its tones differ most. */
export class StartStopReceiver {
  private readonly modem: Modem;
  private readonly tape: Tape;
  private readonly listener: Listener;
  private readonly detector: ToneDetector;
  private readonly scan: Scan<number[]>;
  private readonly length: number;
  private readonly decodeBaudot = baudotDecoder();

  constructor(modem: Modem, tape: Tape, listener: Listener) {
    this.modem = modem;
    this.tape = tape;
    this.listener = listener;
    this.detector = new ToneDetector(modem, tape);
    this.scan = new Scan(modem.period / STEPS, (from) => this.detector.strengths(modem.channels[0], from));
    this.length = CHARACTER_SHAPES[modem.framing as 'ascii' | 'baudot'].bits + 2;
  }

  *run(): Listening {
    const { scan, length, listener } = this;
    let held: Character[] = [];
    let locked = false;
    let lastEnd = 0;
    for (let index = 0; ; index++) {
      yield* this.tape.reach((index + (length + 3) * STEPS) * scan.step);
      if (index > lastEnd + 2 * STEPS) held = [];
      if (locked && index > lastEnd + PATIENCE * STEPS) {
        locked = false;
        this.detector.release();
        listener.onEnd('unchecked');
      }
      const character = this.lean(index - 1) >= 0 && this.lean(index) < 0 ? this.read(index) : undefined;
      if (!character) continue;
      lastEnd = character.index + length * STEPS;
      index = lastEnd - STEPS;
      held.push(character);
      if (!locked && character.clarity < SQUELCH.clear && held.length < SQUELCH.run) continue;
      if (!locked) listener.onLock(held[0].index * scan.step);
      locked = true;
      for (const each of held.splice(0)) this.deliver(each);
    }
  }

  /** Above 0 for mark, and below for space. */
  private lean(index: number): number {
    const strengths = this.scan.at(index);
    return strengths[MARK] - strengths[SPACE];
  }

  /** How well a character that starts at this step fits, with the mark before it. */
  private fitness(index: number): number {
    const last = this.length - 1;
    let sum = this.lean(index - STEPS) - this.lean(index) + this.lean(index + last * STEPS);
    for (let bit = 1; bit < last; bit++) sum += Math.abs(this.lean(index + bit * STEPS));
    return sum;
  }

  /** The character whose start bit has half entered the window at step `edge`, if there is one. */
  private read(edge: number): Character | undefined {
    const { modem, scan, length } = this;
    const fits = Array.from({ length: STEPS + 1 }, (_, k) => this.fitness(edge + k));
    const index = edge + fits.indexOf(Math.max(...fits));
    const steps = Array.from({ length: length + 1 }, (_, bit) => index + (bit - 1) * STEPS);
    const bits = steps.map((step) => (this.lean(step) > 0 ? MARK : SPACE));
    if (bits[0] !== MARK || bits[1] !== SPACE || bits[length] !== MARK) return undefined;
    const strengths = steps.map((step, k) => scan.at(step)[bits[k]]);
    const level = strengths.reduce((sum, strength) => sum + strength) / steps.length;
    if (Math.min(...strengths) < WEAKEST_BIT * level) return undefined;
    const noise = steps.reduce(
      (sum, step, k) =>
        sum + this.detector.noiseBeside(toneOf(modem, modem.channels[0], bits[k]), step * scan.step),
      0,
    );
    // Noise that is louder at a tone than beside it shows in the tone's unsteady strength.
    const clarity = (level ** 2 * steps.length) / Math.max(noise, 2 * scatter(strengths, bits));
    return clarity > SQUELCH.faint ? { index, bits: bits.slice(1), level, clarity } : undefined;
  }

  private deliver({ index, bits, level }: Character): void {
    const { modem, detector, listener } = this;
    const [carrier] = modem.channels;
    bits.forEach((bit, k) => {
      const at = (index + k * STEPS) * this.scan.step;
      listener.onSymbol?.(detector.reading(carrier, at, bit, level));
      detector.steer(toneOf(modem, carrier, bit), at);
    });
    const code = bits.slice(1, -1).reduce((sum, bit, k) => sum + (bit << k), 0);
    listener.onBytes(
      modem.framing === 'ascii' ? [code] : [...new TextEncoder().encode(this.decodeBaudot(code))],
    );
  }
}
