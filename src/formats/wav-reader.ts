import type { Capture } from '../core/capture.ts';
import { InputError } from '../core/errors.ts';
import type { ByteSource } from './capture.ts';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const MAX_CHANNELS = 64;
const MAX_CHUNKS = 10_000;
/** The size that RF64 files and streaming writers put in place of the real one. */
const UNKNOWN_SIZE = 0xffffffff;

interface Format {
  channels: number;
  clock: number;
  width: number;
  sample(view: DataView, offset: number): number;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const tagOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4));

function sampleReader(encoding: number, width: number, little: boolean): Format['sample'] | undefined {
  if (encoding === FLOAT && width === 4) return (view, at) => view.getFloat32(at, little);
  if (encoding === FLOAT && width === 8) return (view, at) => view.getFloat64(at, little);
  if (encoding !== PCM) return undefined;
  if (width === 1) return (view, at) => view.getUint8(at) / 128 - 1;
  if (width === 2) return (view, at) => view.getInt16(at, little) / 2 ** 15;
  if (width === 4) return (view, at) => view.getInt32(at, little) / 2 ** 31;
  if (width !== 3) return undefined;
  const [high, low] = little ? [1, 0] : [0, 2];
  return (view, at) => (view.getInt16(at + high, little) * 256 + view.getUint8(at + low)) / 2 ** 23;
}

function readFormat(chunk: DataView, little: boolean): Format {
  if (chunk.byteLength < 16) throw new InputError('the WAV file\'s "fmt " chunk is cut short');
  const tag = chunk.getUint16(0, little);
  const encoding =
    tag === EXTENSIBLE && chunk.byteLength >= 28
      ? chunk.getUint16(24, little) || chunk.getUint16(26, little)
      : tag;
  const channels = chunk.getUint16(2, little);
  const clock = chunk.getUint32(4, little);
  if (channels < 1 || channels > MAX_CHANNELS)
    throw new InputError(`the WAV header claims ${channels} channels: 1 to ${MAX_CHANNELS} can be read`);
  if (clock === 0) throw new InputError('the WAV header gives a sample rate of 0');
  const width = chunk.getUint16(12, little) / channels;
  const sample = sampleReader(encoding, width, little);
  if (sample) return { channels, clock, width, sample };
  throw new InputError(
    `WAV encoding ${encoding} with ${chunk.getUint16(14, little)} bits cannot be read: save it as 8 to 32-bit PCM or as float`,
  );
}

function openData(source: ByteSource, format: Format, offset: number, claimed: number): Capture {
  const { channels, clock, width, sample } = format;
  const frame = channels * width;
  const length = Math.floor(Math.min(claimed, source.size - offset) / frame);
  const cutShort = claimed !== UNKNOWN_SIZE && claimed > source.size - offset;
  const warnings = cutShort
    ? [
        `The file is cut short: it holds ${length} of the ${Math.floor(claimed / frame)} samples that it claims.`,
      ]
    : [];
  // Fresh arrays for each read of a long file would pile up faster than they are collected.
  let buffers: Float64Array[] = [];
  const read: Capture['read'] = (start, count, wanted) => {
    const view = viewOf(source.read(offset + start * frame, count * frame));
    if (buffers.length !== wanted || buffers[0].length !== count)
      buffers = Array.from({ length: wanted }, () => new Float64Array(count));
    buffers.forEach((samples, channel) => {
      for (let n = 0; n < count; n++) samples[n] = sample(view, n * frame + channel * width);
    });
    return buffers;
  };
  return { channels, length, clock, fullScale: 1, warnings, read };
}

/** PCM or float, plain or extensible, RIFF, big-endian RIFX or RF64. Samples are read as they are asked for. */
export function openWav(source: ByteSource): Capture {
  const little = tagOf(source.read(0, 4)) !== 'RIFX';
  if (tagOf(source.read(8, 4)) !== 'WAVE') throw new InputError('it is a RIFF file, but not a WAV file');
  let format: Format | undefined;
  let data: { offset: number; size: number } | undefined;
  let longSize = UNKNOWN_SIZE;
  for (let offset = 12, chunks = 0; !(format && data); chunks++) {
    const head = source.read(offset, 8);
    if (head.length < 8 || chunks === MAX_CHUNKS) {
      const cause =
        head.length > 0 && head.length < 8 ? 'ends in an incomplete chunk' : 'is cut short or damaged';
      throw new InputError(`the WAV file ${cause}: it has no "${format ? 'data' : 'fmt '}" chunk`);
    }
    const tag = tagOf(head);
    const size = viewOf(head).getUint32(4, little);
    const body = viewOf(source.read(offset + 8, Math.min(size, 40)));
    if (tag === 'fmt ') format = readFormat(body, little);
    if (tag === 'ds64' && body.byteLength >= 16) longSize = Number(body.getBigUint64(8, true));
    if (tag === 'data') data = { offset: offset + 8, size: size === UNKNOWN_SIZE ? longSize : size };
    offset += 8 + size + (size % 2);
  }
  return openData(source, format, data.offset, data.size);
}
