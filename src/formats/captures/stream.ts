// A recording that is still arriving, as from a pipe.

import { checkFileSize } from '../../base/text.ts';
import { bytesSource, tagAt } from './byte-source.ts';
import type { Capture, ReadingOptions } from './capture.ts';
import { openFrames } from './frames.ts';
import { openCapture } from './open.ts';
import { openRaw } from './raw-reader.ts';
import { cutShort, isPlaceholder, readWavHeader, WAV_TAG } from './wav-reader.ts';

/** What cannot be read as it arrives, such as CSV, is held until it ends. */
const MAX_HELD_BYTES = 2 ** 30;
/** Enough to tell a WAV file by. It is also a whole number of raw samples of any type. */
const PROBE_BYTES = 16;

interface Layout {
  offset: number;
  /** Bytes of samples: Infinity if they go on to the end. */
  size: number;
  frameBytes: number;
  open(frames: Uint8Array): Capture;
}

function joined(chunks: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  chunks.reduce((offset, chunk) => {
    bytes.set(chunk, offset);
    return offset + chunk.length;
  }, 0);
  return bytes;
}

/** Undefined while a WAV header is not all there. One that is bad is refused when the stream has ended. */
function wavLayout(head: Uint8Array, options: ReadingOptions): Layout | undefined {
  try {
    const { format, data } = readWavHeader(bytesSource(head));
    const frameBytes = format.names.length * format.width;
    const open = (frames: Uint8Array): Capture => ({
      ...openFrames(
        bytesSource(frames),
        { ...format, offset: 0, length: frames.length / frameBytes },
        options,
        'fractions',
      ),
      clock: format.clock,
    });
    return { offset: data.offset, size: isPlaceholder(data.size) ? Infinity : data.size, frameBytes, open };
  } catch {
    return undefined;
  }
}

function rawLayout(type: string, options: ReadingOptions): Layout {
  const open = (frames: Uint8Array): Capture => openRaw(bytesSource(frames), type, options);
  return {
    offset: 0,
    size: Infinity,
    frameBytes: PROBE_BYTES / open(new Uint8Array(PROBE_BYTES)).length,
    open,
  };
}

/** The recording in pieces, each as soon as its bytes are there. WAV and raw samples may go on for ever. */
export async function* streamCapture(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadingOptions,
): AsyncGenerator<Capture> {
  let held: Uint8Array[] = [];
  let layout: Layout | undefined;
  let [size, taken, nextTry] = [0, 0, PROBE_BYTES];
  for await (const chunk of chunks) {
    size += chunk.length;
    if (layout && taken + layout.frameBytes > layout.size) continue;
    held.push(chunk);
    if (!layout) {
      checkFileSize('a piped file that is not WAV', size, MAX_HELD_BYTES);
      if (size < nextTry) continue;
      const head = joined(held);
      const isWav = WAV_TAG.test(tagAt(bytesSource(head), 0));
      layout = isWav ? wavLayout(head, options) : options.raw && rawLayout(options.raw, options);
      nextTry = isWav ? 2 * size : Infinity;
      if (!layout) continue;
      held = [head.subarray(layout.offset)];
    }
    const bytes = joined(held);
    const whole =
      Math.floor(Math.min(bytes.length, layout.size - taken) / layout.frameBytes) * layout.frameBytes;
    held = [bytes.subarray(whole)];
    taken += whole;
    yield layout.open(bytes.subarray(0, whole));
  }
  if (!layout) yield openCapture(bytesSource(joined(held)), options);
  else if (layout.size < Infinity && taken + layout.frameBytes <= layout.size) {
    const warning = cutShort(taken / layout.frameBytes, Math.floor(layout.size / layout.frameBytes));
    yield { ...layout.open(new Uint8Array(0)), warnings: [warning] };
  }
}
