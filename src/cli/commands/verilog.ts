import { extname } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { checkField } from '../../base/fields.ts';
import type { JobInput } from '../../core/job.ts';
import { NCO_FIELDS, OUTPUT_FIELD, type Output } from '../../core/settings.ts';
import { MAX_JOB_BYTES, parseJob } from '../../formats/jobs/reader.ts';
import { generateVerilog, VERILOG_FIELDS } from '../../hardware/verilog/export.ts';
import { addNcoOptions, readNco } from '../nco-options.ts';
import {
  addFieldOptions,
  type Flags,
  newCommand,
  printJson,
  readFields,
  typedFlags,
  warn,
} from '../options.ts';
import { readFile } from '../read-file.ts';
import { isStream, writeFiles } from '../write-file.ts';

/** The job file's settings, under those that were typed. */
function readJob(path: string | undefined, flags: Flags): Partial<JobInput> {
  if (path === undefined) return { nco: readNco(flags).nco, output: flags.output as Output };
  const job = readFile(path, 'a job file', MAX_JOB_BYTES, parseJob);
  const typed = typedFlags(command, { ...NCO_FIELDS, output: OUTPUT_FIELD });
  const { nco } = readNco({ ...flags, ...job.nco, waveform: NCO_FIELDS.waveform.default, ...typed });
  if (nco.accumulatorBits !== job.nco.accumulatorBits && job.events.length > 0) {
    throw new InputError(
      `-N would change what the job's words mean, which are for N = ${job.nco.accumulatorBits}: leave it out`,
    );
  }
  return {
    ...job,
    nco: typed.waveform ? nco : { ...nco, waveform: job.nco.waveform },
    output: (typed.output as Output) ?? job.output,
  };
}

/** nco.v has its bench in nco_tb.v. In a stream, the bench follows the module. */
function benchPath(out: string): string {
  const ending = extname(out);
  return isStream(out) ? out : `${out.slice(0, out.length - ending.length)}_tb${ending || '.v'}`;
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const out = flags.out as string;
  if (flags.json && out === '-') throw new InputError('--json needs standard output, so give -o a file');
  const options = readFields(VERILOG_FIELDS, flags);
  const job = readJob(path, flags);
  const { module, testbench, latency, warnings } = generateVerilog(job, options, process.argv.slice(2));
  const files: [string, string[]][] = [[out, [module]]];
  if (testbench) files.push([benchPath(out), [testbench]]);
  await writeFiles(files);
  warn(warnings);
  if (flags.json)
    printJson({ file: out, testbench: testbench && benchPath(out), name: options.name, latency, warnings });
}

const { name, pcw, acw, testbench } = VERILOG_FIELDS;
export const command = newCommand('verilog', 'write a Verilog module that gives the same bits', [
  'verilog -N 32 -B 12 -L 16 --storage quarter --output iq --no-acw -o nco.v',
  'verilog job.json --testbench -o nco.v',
])
  .argument('[job]', 'job file, which gives the settings that no flag does')
  .requiredOption('-o, --out <file>', 'file to write, or - for standard output')
  .option('--name <identifier>', name.help, (typed) => checkField('--name', name, typed), name.default)
  .option('--no-pcw', `leave out ${pcw.help}`)
  .option('--no-acw', `leave out ${acw.help}`)
  .option('--testbench', `${testbench.help}: nco_tb.v beside nco.v`);
addFieldOptions(addNcoOptions(command), { output: { ...OUTPUT_FIELD, help: 'sin_out, cos_out or both' } })
  .option('--json', 'print what was written, as JSON')
  .action(run);
