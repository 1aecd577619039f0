// What opens and saves takes, as one script that is fetched when it is first needed.
import type { SampleStream } from '../../core/sample-stream.ts';
import type { KeptTake } from '../../engine/recorder.ts';
import { streamTake } from '../../render/take/stream.ts';

export { encodeMidiFile } from '../../formats/midi/writer.ts';
export { encodeWav } from '../../formats/samples/wav-writer.ts';
export { checkTake, encodeTake } from '../../render/take/file.ts';

/** The samples that were tapped, or where they are gone, the replay that equals them. */
export function recordingOf({ take, tapped }: KeptTake): SampleStream {
  return streamTake(take, tapped ?? undefined);
}
