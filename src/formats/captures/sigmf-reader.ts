import * as v from 'valibot';
import { InputError, naming } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { clamp } from '../../base/statistics.ts';
import { checkFileSize } from '../../base/text.ts';
import { type ByteSource, tagAt } from './byte-source.ts';
import type { Capture, ReadingOptions } from './capture.ts';
import { openRaw } from './raw-reader.ts';

const MAX_METADATA_BYTES = 64 * 2 ** 20;
const TAR_BLOCK = 512;
/** The offset and length of each field of a tar header. */
const TAR = { name: [0, 100], size: [124, 12], type: [156, 1], magic: [257, 5] };

const count = (fallback: number) =>
  v.optional(v.pipe(v.number(), v.integer(), v.minValue(fallback)), fallback);
const METADATA = v.object({
  global: v.object({
    'core:datatype': v.string(),
    'core:sample_rate': v.optional(v.pipe(v.number(), v.gtValue(0))),
    'core:num_channels': v.pipe(count(1), v.maxValue(32)),
    'core:trailing_bytes': count(0),
  }),
  captures: v.optional(v.array(v.object({ 'core:header_bytes': count(0) })), []),
});

/** The name of the other file of a SigMF recording; undefined if this is not one of a pair. */
export function companionName(name = ''): string | undefined {
  const [, stem, half] = /^(.*\.sigmf-)(meta|data)$/is.exec(name) ?? [];
  return stem && stem + (half.toLowerCase() === 'meta' ? 'data' : 'meta');
}

function partOf(source: ByteSource, first: number, claimed: number): ByteSource {
  const size = clamp(claimed, 0, source.size - first);
  return { size, read: (offset, length) => source.read(first + offset, Math.min(length, size - offset)) };
}

function openRecording(metadata: ByteSource, data: ByteSource, options: ReadingOptions): Capture {
  checkFileSize('SigMF metadata', metadata.size, MAX_METADATA_BYTES);
  const json = naming('the SigMF metadata', () => parseJson(metadata.read(0, metadata.size)));
  const parsed = v.safeParse(METADATA, json);
  if (!parsed.success)
    throw new InputError(`the SigMF metadata has no valid ${v.getDotPath(parsed.issues[0]) ?? 'content'}`);
  const { global, captures } = parsed.output;
  const [header = 0, ...later] = captures.map((segment) => segment['core:header_bytes']);
  if (later.some(Boolean)) throw new InputError('SigMF data with headers between its samples cannot be read');
  const samples = partOf(data, header, data.size - header - global['core:trailing_bytes']);
  const capture = openRaw(samples, global['core:datatype'], options, global['core:num_channels']);
  if (later.length > 0)
    capture.warnings.push(
      `The recording's ${captures.length} segments were read as one: see --start and --length.`,
    );
  capture.info.clockSource = 'from the SigMF metadata';
  return { ...capture, clock: global['core:sample_rate'] };
}

/** Either file of a pair, with the other as its companion. */
export function openSigmfPair(source: ByteSource, options: ReadingOptions): Capture {
  const { companion, name = '' } = source;
  if (!companion)
    throw new InputError(`a SigMF recording is two files, and ${companionName(name)} is missing`);
  return /meta$/i.test(name)
    ? openRecording(source, companion, options)
    : openRecording(companion, source, options);
}

function tarField(source: ByteSource, header: number, [offset, length]: number[]): string {
  return tagAt(source, header + offset, length);
}

export function isTarHeader(source: ByteSource, offset: number): boolean {
  return tarField(source, offset, TAR.magic) === 'ustar';
}

/** The first recording in a .sigmf file, which is a tar archive. */
export function openSigmfArchive(source: ByteSource, options: ReadingOptions): Capture {
  const files = new Map<string, ByteSource>();
  for (let offset = 0; isTarHeader(source, offset); ) {
    const name = tarField(source, offset, TAR.name).split('\0')[0];
    const size = Number.parseInt(tarField(source, offset, TAR.size), 8);
    if (!(size >= 0)) break;
    const isFile = /[0\0]/.test(tarField(source, offset, TAR.type));
    if (isFile) files.set(name, { ...partOf(source, offset + TAR_BLOCK, size), name });
    offset += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
  for (const file of files.values()) {
    const companion = files.get(companionName(file.name) ?? '');
    if (companion && !/(?:^|\/)\._/.test(file.name ?? ''))
      return openSigmfPair({ ...file, companion }, options);
  }
  throw new InputError('the archive holds no pair of .sigmf-meta and .sigmf-data files');
}
