import { InputError } from '../core/errors.ts';
import { MAX_CYCLE_SAMPLES } from '../core/waveform.ts';
import { resampleCycle } from '../core/waveform-shape.ts';
import { bytesSource, openCapture } from './capture.ts';

export const MAX_CYCLE_BYTES = 64 * 2 ** 20;

/** The first channel of a WAV or CSV file, as one cycle of at most `longest` samples. */
export function readCycle(bytes: Uint8Array, longest: number = MAX_CYCLE_SAMPLES): { cycle: number[] } {
  const capture = openCapture(bytesSource(bytes));
  if (capture.length < 2)
    throw new InputError(`a cycle needs at least 2 samples, and the file has ${capture.length}`);
  const [samples] = capture.read(0, capture.length, 1);
  return { cycle: Array.from(samples.length > longest ? resampleCycle(samples, longest) : samples) };
}
