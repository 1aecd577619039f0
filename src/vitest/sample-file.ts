// Keeps a buffer as a WAV file, by the rules of Vitest's own snapshots.
import type { MatcherState } from 'vitest';
import { InputError, messageOf, naming, quote } from '../base/errors.ts';
import { checkKeys } from '../base/fields.ts';
import { type AudioBufferLike, isAudioBuffer, readAudioBuffer } from '../formats/captures/audio-buffer.ts';
import { bytesSource } from '../formats/captures/byte-source.ts';
import { openWav } from '../formats/captures/wav-reader.ts';
import { encodeFloatWav } from '../formats/samples/wav-writer.ts';
import { testFiles } from './files.ts';
import { type Match, matchSamples } from './match.ts';

/** How closely a buffer must match its file. */
export interface SampleFileOptions {
  /** The largest error that is allowed in any sample, where full scale is 1. The default is 0. */
  tolerance?: number;
}

type Snapshots = MatcherState['snapshotState'];

/** `all` under `vitest -u`, `none` in CI, and otherwise `new`. Only Vitest 4.1 and later have the public name. */
function updateMode(snapshots: Snapshots): Snapshots['snapshotUpdateState'] {
  return snapshots.snapshotUpdateState ?? Reflect.get(snapshots, '_updateSnapshot');
}

function matchStored(received: AudioBufferLike, stored: Uint8Array, tolerance = 0): Match {
  const { warnings, info } = openWav(bytesSource(stored), {});
  if (warnings.length > 0) throw new InputError(warnings.join(' '));
  // A file of integers, from another program, is compared in its LSBs.
  return matchSamples(received, stored, { tolerance: tolerance * 2 ** ((info.bits ?? 1) - 1) });
}

export async function matchSampleFile(
  { snapshotState: snapshots, task, isNot, poll }: MatcherState,
  received: unknown,
  path: string,
  options: SampleFileOptions = {},
): Promise<Match> {
  if (!snapshots || poll)
    throw new InputError('toMatchSampleFile belongs inside a test, and not in expect.poll');
  // The ending also keeps an update from overwriting a file of another kind.
  if (typeof path !== 'string' || !/\.wav$/i.test(path))
    throw new InputError(`path must be a file name that ends in .wav, not ${quote(path)}`);
  checkKeys('options', ['tolerance'], options);
  if (!isAudioBuffer(received))
    throw new InputError(`actual must be an AudioBuffer or a ToneAudioBuffer, not ${quote(received)}`);
  const { clock, channels } = readAudioBuffer('actual', received);
  // The test may change its samples while the file is being read.
  const copies = channels.map((samples) => samples.slice());
  const actual = {
    sampleRate: clock,
    length: received.length,
    numberOfChannels: copies.length,
    getChannelData: (channel: number) => copies[channel],
  };
  const bytes = encodeFloatWav(clock, channels);
  // What could never match its own file, such as a NaN, is refused before it is written.
  const itself = matchSamples(actual, bytes, options);
  if (!itself.pass) throw new InputError(`a WAV file cannot hold actual exactly. ${itself.message()}`);

  const files = await testFiles();
  const file = await snapshots.environment.resolveRawPath(snapshots.testFilePath, path);
  const stored = await files.read(file).catch((error) => {
    if (!messageOf(error).includes('ENOENT'))
      throw new InputError(`${path} cannot be read: ${messageOf(error)}`);
  });
  const mode = isNot ? 'none' : updateMode(snapshots);
  /** Adds to the snapshots that Vitest's summary counts. */
  const tally = (outcome: 'added' | 'updated' | 'matched' | 'unmatched'): void => {
    if (!isNot) snapshots[outcome].increment?.(task?.id ?? path);
  };

  if (stored) {
    try {
      const { pass, message } = naming(path, () => matchStored(actual, stored, options.tolerance));
      if (pass || mode !== 'all') {
        tally(pass ? 'matched' : 'unmatched');
        const advice = pass ? '' : '\nIf the new samples are right, renew the file with `vitest -u`.';
        return { pass, message: () => `${path}: ${message()}${advice}` };
      }
    } catch (error) {
      if (mode !== 'all' || !(error instanceof InputError)) throw error;
    }
  } else if (mode === 'none') {
    tally('unmatched');
    const when = isNot ? 'under .not' : 'in CI: run the test on your own machine, and commit the file';
    throw new InputError(`${path} does not exist, and is not written ${when}`);
  }
  await files.write(file, bytes).catch((error) => {
    throw new InputError(`${path} cannot be written: ${messageOf(error)}`);
  });
  tally(stored ? 'updated' : 'added');
  return itself;
}
