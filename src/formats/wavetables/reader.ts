import { InputError } from '../../base/errors.ts';
import { checkField, checkRange, integerField } from '../../base/fields.ts';
import { MAX_CYCLE_SAMPLES } from '../../core/waveform.ts';
import { resampleCycle } from '../../core/waveform-shape.ts';
import { bytesSource } from '../captures/byte-source.ts';
import { openCapture } from '../captures/open.ts';
import { findFrameLength, framesOf, LONGEST_USUAL_CYCLE, mayHoldFrames } from './frames.ts';
import { findWavetableTag } from './tag.ts';

export const MAX_CYCLE_BYTES = 64 * 2 ** 20;
const MAX_FRAMES = 2 ** 16;
const USUAL_FRAME_LENGTH = 2048;

export const WAVETABLE_FIELDS = {
  frame: integerField({
    label: 'Frame',
    help: 'which cycle of a wavetable file to play, counted from 1',
    min: 1,
    max: MAX_FRAMES,
    default: 1,
  }),
  frameLength: integerField({
    label: 'Frame length',
    help: "samples in each cycle of a wavetable file, in place of what the file's tag or content says",
    min: 2,
    max: MAX_CYCLE_BYTES,
    default: USUAL_FRAME_LENGTH,
  }),
};

export interface Wavetable {
  /** One for a single cycle. They are all of one length. */
  frames: Float64Array[];
  /** The frame to play until one is chosen, counted from 1: the first that is not silent. */
  firstFrame: number;
  /** How many frames there are and how that is known. It is empty for a plain single cycle. */
  summary: string;
  warnings: string[];
}

/** A frame's length, and the words for how it is known. */
function frameLengthOf(bytes: Uint8Array, samples: Float64Array, given?: number): [number, string] {
  const { length } = samples;
  if (given !== undefined) {
    if (checkField('the frame length', WAVETABLE_FIELDS.frameLength, given) <= length)
      return [given, 'as asked'];
    throw new InputError(`the frame length is ${given}, and the file has only ${length} samples`);
  }
  const tag = findWavetableTag(bytes);
  if (tag && tag.frameLength <= length) return [tag.frameLength, `by the file's "${tag.name}" tag`];
  const found = findFrameLength(samples);
  if (found) return [found, 'judged by the content'];
  const tooLongForOne = length > MAX_CYCLE_SAMPLES && length % USUAL_FRAME_LENGTH === 0;
  if (tooLongForOne || mayHoldFrames(samples, USUAL_FRAME_LENGTH))
    return [USUAL_FRAME_LENGTH, 'assumed, as neither a tag nor the content tells'];
  return [length, length > LONGEST_USUAL_CYCLE ? 'as neither a tag nor the content shows more' : ''];
}

/** The first channel of a WAV or CSV file, as the frames of a wavetable or as a single cycle. */
export function readWavetable(bytes: Uint8Array, frameLength?: number): Wavetable {
  const capture = openCapture(bytesSource(bytes));
  if (capture.length < 2)
    throw new InputError(`a cycle needs at least 2 samples, and the file has ${capture.length}`);
  const [samples] = capture.read(0, capture.length, 1);
  const [length, reason] = frameLengthOf(bytes, samples, frameLength);
  if (samples.length / length > MAX_FRAMES)
    throw new InputError(`frames of ${length} samples would be more than the limit of ${MAX_FRAMES}`);
  const frames = framesOf(samples, length);
  const spare = samples.length % length;
  return {
    frames,
    firstFrame: 1 + Math.max(0, frames.findIndex(isSounding)),
    summary:
      reason && `${frames.length} frame${frames.length > 1 ? 's' : ''} of ${length} samples, ${reason}`,
    warnings: spare > 0 ? [`The last ${spare} samples do not fill a frame, and are left out.`] : [],
  };
}

function isSounding(frame: Float64Array): boolean {
  return frame.some((x) => x !== frame[0]);
}

/** One frame, counted from 1, as a waveform of at most `longest` samples. */
export function cycleOf(
  { frames, firstFrame }: Wavetable,
  frame: number = firstFrame,
  longest: number = MAX_CYCLE_SAMPLES,
): { cycle: number[] } {
  const samples = frames[checkRange('the frame', { min: 1, max: frames.length, integer: true }, frame) - 1];
  if (frames.length > 1 && !isSounding(samples)) throw new InputError(`frame ${frame} is silent`);
  return { cycle: Array.from(samples.length > longest ? resampleCycle(samples, longest) : samples) };
}
