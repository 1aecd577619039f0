// Web Audio's buffers are known by their shape, since each host and Tone.js have a class of their own.
import { InputError, quote } from '../../base/errors.ts';
import type { DecodedAudio } from './compressed-audio.ts';

/** An AudioBuffer from any host, or a ToneAudioBuffer. Its samples are floats, with a full scale of 1. */
export interface AudioBufferLike {
  readonly sampleRate: number;
  readonly length: number;
  readonly numberOfChannels: number;
  getChannelData(channel: number): Float32Array;
}

export function isAudioBuffer(value: unknown): value is AudioBufferLike {
  return typeof (value as Partial<AudioBufferLike> | null | undefined)?.getChannelData === 'function';
}

/** The samples of a buffer, called `name` in errors. They are not copied. */
export function readAudioBuffer(name: string, buffer: AudioBufferLike): DecodedAudio {
  const { sampleRate: clock, length, numberOfChannels } = buffer;
  if (length === 0 || numberOfChannels === 0) {
    throw new InputError(
      `${name} is an empty buffer: a ToneAudioBuffer has no samples until it has loaded, or once it is disposed`,
    );
  }
  for (const [key, value] of Object.entries({ sampleRate: clock, length, numberOfChannels }))
    if (!(Number.isFinite(value) && value >= 1))
      throw new InputError(`${name}.${key} must be a number of at least 1, not ${quote(value)}`);
  const channels = Array.from({ length: numberOfChannels }, (_, channel) => {
    const samples = buffer.getChannelData(channel);
    if (ArrayBuffer.isView(samples) && samples.length === length) return samples;
    throw new InputError(`${name}.getChannelData(${channel}) must give a Float32Array of ${length} samples`);
  });
  return { format: 'AudioBuffer', clock, channels };
}
