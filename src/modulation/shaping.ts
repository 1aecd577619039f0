import type { Keying } from './keying.ts';
import type { Modem } from './modem.ts';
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
/** In bauds. */
const LONGEST_SHIFT = 16;

/** Goes from one keying to the next along a raised cosine, which starts at the next one's sample. */
export function* ramp({ name, period, baud }: Modem, from: Keying, to: Keying): Generator<Keying> {
  const turn = to.phase - from.phase;
  // The shorter way round. Half a turn goes back the way it came, so that the mean frequency stays.
  const phase = Math.abs(turn) > 0.5 ? turn - Math.sign(turn) : turn;
  const [frequency, amplitude] = [to.frequency - from.frequency, to.amplitude - from.amplitude];
  const samples = (LENGTHS[name] ?? USUAL_LENGTH) * period;
  const most =
    MOST_STEPS[phase || amplitude ? 'other' : Math.abs(frequency) > LONGEST_SHIFT * baud ? 'hop' : 'shift'];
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
