import type { Keying } from './keying.ts';
import type { Modem } from './modem.ts';
import type { ModeName } from './modes.ts';

/**
 * A ramp's length in symbols. Long ones would blur a dense constellation. The others need them: plain Morse has
 * soft edges already, BPSK always turns by half a turn, and `room` jumps by thousands of hertz.
 */
const LENGTHS: Partial<Record<ModeName, number>> = { morse: 0.45, bpsk: 0.55, room: 0.65 };
const USUAL_LENGTH = 0.36;
/**
 * A staircase puts an image of the signal at the rate of its steps, so a ramp has a step for each sample, up
 * to this many. A step of frequency leaves the phase continuous, and splatters far less.
 */
const MOST_STEPS = { frequency: 64, other: 128 };

/** Goes from one keying to the next along a raised cosine, which starts at the next one's sample. */
export function* ramp({ name, period }: Modem, from: Keying, to: Keying): Generator<Keying> {
  const turn = to.phase - from.phase;
  // The shorter way round. Half a turn goes back the way it came, so that the mean frequency stays.
  const phase = Math.abs(turn) > 0.5 ? turn - Math.sign(turn) : turn;
  const [frequency, amplitude] = [to.frequency - from.frequency, to.amplitude - from.amplitude];
  const samples = (LENGTHS[name] ?? USUAL_LENGTH) * period;
  const most = phase || amplitude ? MOST_STEPS.other : frequency ? MOST_STEPS.frequency : 0;
  const stride = Math.ceil(samples / (most || 1));
  const steps = most && Math.round(samples / stride);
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
