import { InputError } from '../../base/errors.ts';
import type { SampleStream } from '../../core/sample-stream.ts';
import { FMT } from '../captures/wav-reader.ts';

const HEADER_BYTES = 44;
/** Any encoding but PCM must add the length of an extension, here 0, and a "fact" chunk that counts the samples. */
const FLOAT_EXTRA_BYTES = 2 + 12;
/** Where the body of the "fmt " chunk begins. A chunk's length lies in the four bytes before its body. */
const FMT_AT = 20;
const MAX_UINT32 = 2 ** 32 - 1;
const [PCM, FLOAT] = [1, 3];

function header(
  clock: number,
  channels: number,
  width: number,
  dataBytes: number,
  encoding = PCM,
): Uint8Array {
  const size = HEADER_BYTES + (encoding === FLOAT ? FLOAT_EXTRA_BYTES : 0);
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  const tag = (offset: number, text: string): void => bytes.set(new TextEncoder().encode(text), offset);
  tag(0, 'RIFF');
  view.setUint32(4, size - 8 + dataBytes + (dataBytes % 2), true);
  tag(8, 'WAVEfmt ');
  view.setUint32(FMT_AT - 4, FMT.extension, true);
  view.setUint16(FMT_AT + FMT.encoding, encoding, true);
  view.setUint16(FMT_AT + FMT.channels, channels, true);
  view.setUint32(FMT_AT + FMT.clock, clock, true);
  view.setUint32(FMT_AT + FMT.byteRate, Math.min(clock * channels * width, MAX_UINT32), true);
  view.setUint16(FMT_AT + FMT.frameBytes, channels * width, true);
  view.setUint16(FMT_AT + FMT.bits, 8 * width, true);
  if (encoding === FLOAT) {
    const factAt = FMT_AT + FMT.validBits;
    view.setUint32(FMT_AT - 4, FMT.validBits, true);
    tag(factAt, 'fact');
    view.setUint32(factAt + 4, 4, true);
    view.setUint32(factAt + 8, dataBytes / (channels * width), true);
  }
  tag(size - 8, 'data');
  view.setUint32(size - 4, dataBytes, true);
  return bytes;
}

function interleave(block: Int32Array[], width: number, justify: number): Uint8Array {
  const frameBytes = block.length * width;
  const bytes = new Uint8Array(block[0].length * frameBytes);
  block.forEach((channel, index) => {
    for (let n = 0, offset = index * width; n < channel.length; n++, offset += frameBytes) {
      const sample = channel[n] << justify;
      for (let byte = 0; byte < width; byte++) bytes[offset + byte] = sample >> (8 * byte);
    }
  });
  return bytes;
}

/** PCM of 16, 24 or 32 bits, the shortest that holds L, left-justified, with I left and Q right. */
export function* encodeWav({
  clock,
  samples,
  output,
  amplitudeBits,
  blocks,
}: SampleStream): Generator<Uint8Array> {
  const channels = output === 'iq' ? 2 : 1;
  const width = Math.max(2, Math.ceil(amplitudeBits / 8));
  const dataBytes = samples * channels * width;
  if (!Number.isInteger(clock) || clock > MAX_UINT32) {
    throw new InputError(
      `a WAV file's clock is a whole number of hertz below 2^32, not ${clock}: write CSV instead`,
    );
  }
  if (HEADER_BYTES + dataBytes > MAX_UINT32) {
    throw new InputError(`${samples} samples pass the 4 GiB limit of a WAV file: render fewer, or write CSV`);
  }
  yield header(clock, channels, width, dataBytes);
  for (const block of blocks) yield interleave(block, width, 8 * width - amplitudeBits);
  if (dataBytes % 2 === 1) yield new Uint8Array(1);
}

/** 32-bit floats, which hold Web Audio's samples exactly, even beyond ±1. The clock is rounded to whole hertz. */
export function encodeFloatWav(clock: number, channels: Float32Array[]): Uint8Array {
  const width = Float32Array.BYTES_PER_ELEMENT;
  const frameBytes = channels.length * width;
  const dataBytes = channels[0].length * frameBytes;
  const head = header(Math.round(clock), channels.length, width, dataBytes, FLOAT);
  const bytes = new Uint8Array(head.length + dataBytes);
  bytes.set(head);
  const view = new DataView(bytes.buffer, head.length);
  for (const [index, samples] of channels.entries())
    for (let n = 0; n < samples.length; n++)
      view.setFloat32(n * frameBytes + index * width, samples[n], true);
  return bytes;
}
