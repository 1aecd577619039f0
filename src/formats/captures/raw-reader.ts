import { InputError, quote } from '../../base/errors.ts';
import type { ByteSource } from './byte-source.ts';
import { type Capture, READING_FIELDS, type ReadingOptions } from './capture.ts';
import { channelNames } from './choose-columns.ts';
import { openFrames } from './frames.ts';

/** The endings that GNU Radio, gqrx, SoapySDR, UHD and others give to the same types. */
const OTHER_ENDINGS: Record<string, string> = {
  cfile: 'cf32',
  fc32: 'cf32',
  complex: 'cf32',
  c64: 'cf32',
  sc16: 'cs16',
  ci16: 'cs16',
  c16: 'cs16',
  sc8: 'cs8',
  ci8: 'cs8',
};

export const RAW_ENDINGS = [...READING_FIELDS.raw.choices, ...Object.keys(OTHER_ENDINGS)];

function refuseName(name: unknown): never {
  throw new InputError(`the file's name must be a string, not ${quote(name)}`);
}

/** The type of raw samples that a file's name tells, if it does. */
export function rawTypeOf(name = ''): string | undefined {
  if (typeof name !== 'string') refuseName(name);
  if (/_fc\.raw$/.test(name)) return 'cf32';
  const ending = /\.([a-z]+\d*)$/.exec(name.toLowerCase())?.[1] ?? '';
  if (Object.hasOwn(OTHER_ENDINGS, ending)) return OTHER_ENDINGS[ending];
  return READING_FIELDS.raw.choices.find((type) => type === ending);
}

/** From gqrx's "…_2400000_fc.raw", rtl_433's "…_433.92M_250k.cu8", or a rate such as "2.4Msps". */
function clockInName(name = ''): number | undefined {
  if (typeof name === 'symbol') refuseName(name);
  const [, digits, prefix] =
    /_(\d+)()_fc\.raw$/.exec(name) ??
    /(\d{1,12}(?:\.\d+)?)([kM]?)sps[^/\\]*$/i.exec(name) ??
    /\dM_(\d+)(k)\.\w+$/.exec(name) ??
    [];
  return Number(`${digits}e${{ k: 3, m: 6 }[prefix?.toLowerCase()] ?? 0}`) || undefined;
}

/** Samples with no header. `type` is spelled as an ending (cs16) or as in SigMF (ci16_le). */
export function openRaw(source: ByteSource, type: string, options: ReadingOptions, streams = 1): Capture {
  const [, domain, letter, bits, endian] =
    /^([cr]?)(f(?=32|64)|[isu](?=8|16|32))(8|16|32|64)(?:_([lb])e)?$/.exec(type) ?? [];
  if (!bits) throw new InputError(`samples of type ${quote(type)} cannot be read`);
  const complex = domain === 'c';
  const kind = letter === 'f' ? 'float' : letter === 'u' ? 'unsigned' : 'signed';
  const width = Number(bits) / 8;
  const pairs = channelNames(streams).flatMap((_, k) =>
    streams > 1 ? [`I${k + 1}`, `Q${k + 1}`] : ['I', 'Q'],
  );
  const names = complex ? pairs : channelNames(streams);
  const frame = width * names.length;
  const length = Math.floor(source.size / frame);
  const words = { offset: 0, length, names, width, kind, little: endian !== 'b', integers: 'codes' } as const;
  const rate = { clock: clockInName(source.name), clockSource: "from the file's name" };
  const capture = openFrames(source, { ...words, ...rate }, options);
  if (source.size % frame !== 0)
    capture.warnings.push(`The last ${source.size % frame} bytes are less than a sample, and were left out.`);
  capture.info.iq ||= complex && options.column === undefined;
  capture.info.numberFormat += ` (${type})`;
  return capture;
}
