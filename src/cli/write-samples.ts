import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../base/errors.ts';
import type { SampleStream } from '../core/sample-stream.ts';
import { encodeCsv } from '../formats/samples/csv-writer.ts';
import { encodeWav } from '../formats/samples/wav-writer.ts';
import type { Flags } from './options.ts';
import { withProgress } from './progress.ts';
import { writeFile } from './write-file.ts';

const SAMPLE_FORMATS = ['wav', 'csv'];

/** `-o` and `--format`. */
export function addOutOptions(command: Command, formats = SAMPLE_FORMATS, { required = true } = {}): Command {
  const endings = formats.map((format) => `.${format}`).join(', ');
  const out = new Option('-o, --out <file>', `file to write (${endings}), or - for standard output`);
  return command
    .addOption(out.makeOptionMandatory(required))
    .addOption(new Option('--format <name>', "format, if the file's name does not tell").choices(formats));
}

/** `--format`, or else the ending of the `-o` file. */
export function readFormat(flags: Flags, formats: string[] = SAMPLE_FORMATS): string {
  const path = flags.out as string;
  const format = (flags.format as string | undefined) ?? extname(path).slice(1).toLowerCase();
  if (formats.includes(format)) return format;
  const endings = formats.map((name) => `.${name}`).join(' or ');
  throw new InputError(`cannot tell the format of ${path}: end its name in ${endings}, or give --format`);
}

/** Streams samples to the file that the flags of `addOutOptions` name. */
export function writeSamples(flags: Flags, stream: SampleStream, csvHeader?: string): Promise<void> {
  const shown = { ...stream, blocks: withProgress(stream.blocks, stream.samples) };
  const chunks = readFormat(flags) === 'wav' ? encodeWav(shown) : encodeCsv(shown, csvHeader);
  return writeFile(flags.out as string, chunks);
}
