// MP3, FLAC and Ogg are left to a browser's decoder. This recognises them, and wraps what it gives.

import { arrayReader } from '../../base/signal.ts';
import type { Hertz } from '../../core/words.ts';
import { type ByteSource, tagAt } from './byte-source.ts';
import type { Capture, ReadingOptions } from './capture.ts';
import { channelNames, chooseChannels } from './choose-columns.ts';

export interface CompressedAudio {
  format: 'MP3' | 'FLAC' | 'Ogg';
  /** The file's own rate. Decode in a context of this rate, or the browser resamples. */
  clock: Hertz | undefined;
}

export interface DecodedAudio {
  /** An AudioBuffer that a program hands over may never have been a file. */
  format: CompressedAudio['format'] | 'AudioBuffer';
  /** The rate of `channels`. */
  clock: Hertz;
  channels: Float32Array[];
}

const ID3 = { versionAt: 3, sizeAt: 6, bytes: 10 };
/** Where the sample rate lies, from the start of each codec's tag. */
const RATE_AT = { flac: 18, vorbis: 12 };
const PROBE_BYTES = 128;

/** The rate in the head of an MPEG layer III frame. */
function mp3Clock([sync, kind, rates]: number[]): Hertz | undefined {
  if (sync !== 0xff || (kind & 0xe6) !== 0xe2) return undefined;
  return [44_100, 48_000, 32_000][(rates >> 2) & 3] / [4, Number.NaN, 2, 1][(kind >> 3) & 3] || undefined;
}

export function compressedAudio(source: ByteSource): CompressedAudio | undefined {
  // Text may begin with "ID3" too, but its next byte is at least a tab.
  const tagged = tagAt(source, 0, 3) === 'ID3' && source.read(ID3.versionAt, 1)[0] < '\t'.charCodeAt(0);
  const start = tagged
    ? ID3.bytes + source.read(ID3.sizeAt, 4).reduce((size, byte) => size * 128 + byte, 0)
    : 0;
  const bytes = [...source.read(start, PROBE_BYTES)];
  const head = String.fromCharCode(...bytes);
  const flacClock = (tag: number): Hertz => {
    const [high, middle, low] = bytes.slice(tag + RATE_AT.flac);
    return (high << 12) | (middle << 4) | (low >> 4);
  };
  if (head.startsWith('fLaC')) return { format: 'FLAC', clock: flacClock(0) || undefined };
  if (head.startsWith('OggS')) {
    const [vorbis, flac] = [head.indexOf('\x01vorbis'), head.indexOf('fLaC')];
    const [low, middle, high] = bytes.slice(vorbis + RATE_AT.vorbis);
    const stated = low | (middle << 8) | (high << 16);
    // Opus always decodes at 48 kHz.
    return { format: 'Ogg', clock: vorbis >= 0 ? stated : flac >= 0 ? flacClock(flac) : 48_000 };
  }
  const clock = mp3Clock(bytes);
  return tagged || clock ? { format: 'MP3', clock } : undefined;
}

export function openDecoded({ format, clock, channels }: DecodedAudio, options: ReadingOptions): Capture {
  const columns = channelNames(channels.length);
  const { order, pair } = chooseChannels(columns, options.column);
  const loss = format === 'FLAC' ? '' : ', so the figures include what the codec lost or added';
  const wasFile = format !== 'AudioBuffer';
  return {
    channels: order.length,
    length: channels[0].length,
    clock,
    fullScale: 1,
    warnings: wasFile ? [`The browser decoded this ${format} file${loss}.`] : [],
    info: {
      names: order.map((place) => columns[place]),
      columns,
      iq: pair,
      numberFormat: wasFile ? `${format}, decoded by the browser to 32-bit float` : '32-bit float',
      clockSource: wasFile ? "from the browser's decoder" : 'from the AudioBuffer',
      fullScaleSource: 'as is usual for floats',
      fullScaleKnown: true,
      values: 'float32',
    },
    read: arrayReader(order.map((place) => channels[place])),
  };
}
