// Symbols → what the carrier does, and from which sample.
import type { Hertz, Turns } from '../core/words.ts';
import { frameText } from './framing.ts';
import { type Modem, toneOf } from './modem.ts';
import type { ModeName } from './modes.ts';

/**
 * A ramp's length in symbols. Long ones would blur a dense constellation. The others need them: plain Morse has
 * soft edges already, BPSK always turns by half a turn, and `room` jumps by thousands of hertz.
 */
const LENGTHS: Partial<Record<ModeName, number>> = { morse: 0.45, bpsk: 0.55, room: 0.42 };
const USUAL_LENGTH = 0.36;
/**
 * A staircase puts an image of the signal at the rate of its steps, so a ramp has a step for each sample, up
 * to this many. A step of frequency leaves the phase continuous, and splatters far less.
 */
const MOST_STEPS = { shift: 48, hop: 128, other: 512 };
/** In bauds. A longer jump than 8fsk's 14 is a hop. */
const LONGEST_SHIFT = 16;
/** A Morse edge is a raised cosine, since a step would click. */
const MORSE_EDGE = { dots: 0.1, steps: 16 };

export interface Keying {
  /** The sample, counted from the first of the transmission. */
  at: number;
  frequency: Hertz;
  phase: Turns;
  amplitude: number;
  /** The value of the symbol that begins here, if one does. */
  symbol?: number;
}

/** Goes from one keying to the next along a raised cosine, which starts at the next one's sample. */
function* ramp({ name, period, baud }: Modem, from: Keying, to: Keying): Generator<Keying> {
  const turn = to.phase - from.phase;
  // The shorter way round. Half a turn goes back the way it came, so that the mean frequency stays.
  const phase = Math.abs(turn) > 0.5 ? turn - Math.sign(turn) : turn;
  const [frequency, amplitude] = [to.frequency - from.frequency, to.amplitude - from.amplitude];
  const samples = (LENGTHS[name] ?? USUAL_LENGTH) * period;
  const jump = Math.abs(frequency) > LONGEST_SHIFT * baud ? 'hop' : 'shift';
  const most = MOST_STEPS[phase || amplitude ? 'other' : jump];
  const stride = Math.ceil(samples / most);
  const steps = phase || amplitude || frequency ? Math.round(samples / stride) : 0;
  for (let step = 0; step <= steps; step++) {
    const rest = step < steps ? (1 + Math.cos((Math.PI * (step + 0.5)) / steps)) / 2 : 0;
    yield {
      at: to.at + step * stride,
      frequency: to.frequency - rest * frequency,
      phase: (to.phase - rest * phase + 1) % 1,
      amplitude: to.amplitude - rest * amplitude,
      symbol: step === 0 ? to.symbol : undefined,
    };
  }
}

/** An edge of unshaped Morse. Its steps are placed from the count of periods, as its symbols are. */
function* morseEdge({ clock, baud }: Modem, elapsed: number, from: number, to: Keying): Generator<Keying> {
  const { dots, steps } = MORSE_EDGE;
  for (let step = 1; step <= steps; step++) {
    const rest = (1 + Math.cos((Math.PI * step) / steps)) / 2;
    yield {
      ...to,
      at: Math.round(((elapsed + (dots * (step - 1)) / steps) * clock) / baud),
      amplitude: to.amplitude + (from - to.amplitude) * rest,
      symbol: step === 1 ? to.symbol : undefined,
    };
  }
}

/**
 * One keying for each symbol, or several where it ramps, and a last one that ends the carrier. Every sample
 * is rounded from the count of periods so far, so a rate that does not divide the clock never drifts.
 */
export function* keyText(modem: Modem, text: string): Generator<Keying> {
  const { framing, clock, baud, points, channels, shape } = modem;
  const sampleAt = (periods: number): number => Math.round((periods * clock) / baud);
  let elapsed = 0;
  let last: Keying | undefined;
  for (const [symbol, periods, carrier = channels[0]] of frameText(modem, text)) {
    const { phase, amplitude } = points[symbol];
    const frequency = toneOf(modem, carrier, symbol);
    const next = { at: sampleAt(elapsed), frequency, phase, amplitude, symbol };
    last ??= { ...next, amplitude: 0 };
    if (shape) yield* ramp(modem, last, next);
    else if (framing === 'morse' && amplitude !== last.amplitude)
      yield* morseEdge(modem, elapsed, last.amplitude, next);
    else yield next;
    last = next;
    elapsed += periods;
  }
  last ??= { at: 0, frequency: channels[0], phase: 0, amplitude: 0 };
  const end = { ...last, at: sampleAt(elapsed), amplitude: 0, symbol: undefined };
  yield* shape ? ramp(modem, last, end) : [end];
}
