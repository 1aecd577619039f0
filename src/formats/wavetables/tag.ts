import { MAX_CHUNKS } from '../captures/wav-reader.ts';

/** What a wavetable synth wrote into a WAV file about its frames. */
export interface WavetableTag {
  name: string;
  frameLength: number;
}

/** What u-he's tag means when it gives no length. */
const UHE_FRAME_LENGTH = 2048;

function word(body: Uint8Array, index: number): number {
  if (body.length < 4 * (index + 1)) return 0;
  return new DataView(body.buffer, body.byteOffset).getUint32(4 * index, true);
}

/** The frame length in each kind of chunk. */
const TAGS = new Map<string, (body: Uint8Array) => number>([
  // Serum's, which Vital and others write too: text such as "<!>2048 01000000 wavetable".
  ['clm ', (body) => Number(/^<!>\s*(\d+)/.exec(String.fromCharCode(...body.subarray(0, 16)))?.[1])],
  // u-he's: a version, the number of frames, and their length.
  ['uhWT', (body) => word(body, 2) || UHE_FRAME_LENGTH],
  // Surge's, for a table that loops and for one that plays once: a version and the length.
  ['srge', (body) => word(body, 1)],
  ['srgo', (body) => word(body, 1)],
]);

/** The first usable tag of a RIFF file, before its samples or after them. */
export function findWavetableTag(file: Uint8Array): WavetableTag | undefined {
  const nameAt = (offset: number): string => String.fromCharCode(...file.subarray(offset, offset + 4));
  if (nameAt(0) !== 'RIFF') return undefined;
  for (let offset = 12, count = 0; offset + 8 <= file.length && count < MAX_CHUNKS; count++) {
    const size = word(file.subarray(offset), 1);
    const name = nameAt(offset);
    const frameLength = TAGS.get(name)?.(file.subarray(offset + 8, offset + 8 + size)) ?? 0;
    if (frameLength >= 2) return { name: name.trim(), frameLength };
    offset += 8 + size;
    // A chunk of odd length should be padded, and is not always.
    if (size % 2 === 1 && file[offset] === 0) offset++;
  }
  return undefined;
}
