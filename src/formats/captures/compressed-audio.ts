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
  format: CompressedAudio['format'];
  /** The rate of `channels`. */
  clock: Hertz;
  channels: Float32Array[];
}

/** The rate in the head of an MPEG layer III frame. */
function mp3Clock([sync, kind, rates]: number[]): Hertz | undefined {
  if (sync !== 0xff || (kind & 0xe6) !== 0xe2) return undefined;
  return [44_100, 48_000, 32_000][(rates >> 2) & 3] / [4, Number.NaN, 2, 1][(kind >> 3) & 3] || undefined;
}

export function compressedAudio(source: ByteSource): CompressedAudio | undefined {
  const tagged = tagAt(source, 0, 3) === 'ID3' && source.read(3, 1)[0] < 9;
  const start = tagged ? 10 + source.read(6, 4).reduce((size, byte) => size * 128 + byte, 0) : 0;
  const bytes = [...source.read(start, 128)];
  const head = String.fromCharCode(...bytes);
  const flacClock = (at: number): Hertz =>
    (bytes[at + 18] << 12) | (bytes[at + 19] << 4) | (bytes[at + 20] >> 4);
  if (head.startsWith('fLaC')) return { format: 'FLAC', clock: flacClock(0) || undefined };
  if (head.startsWith('OggS')) {
    const [vorbis, flac] = [head.indexOf('\x01vorbis'), head.indexOf('fLaC')];
    const stated = bytes[vorbis + 12] | (bytes[vorbis + 13] << 8) | (bytes[vorbis + 14] << 16);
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
  return {
    channels: order.length,
    length: channels[0].length,
    clock,
    fullScale: 1,
    warnings: [`The browser decoded this ${format} file${loss}.`],
    origin: {
      names: order.map((place) => columns[place]),
      columns,
      iq: pair,
      numberFormat: `${format}, decoded by the browser to 32-bit float`,
      clockSource: "from the browser's decoder",
      fullScaleSource: 'as is usual for floats',
      fullScaleKnown: true,
      values: 'float32',
    },
    read: arrayReader(order.map((place) => channels[place])),
  };
}
