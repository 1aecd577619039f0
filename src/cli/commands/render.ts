import type { Command } from 'commander';
import { MAX_JOB_BYTES, parseJob } from '../../formats/job-reader.ts';
import { streamPlan } from '../../kernel/stream-plan.ts';
import { addCommand, type Flags } from '../options.ts';
import { readFile } from '../read-file.ts';
import { addOutOptions, writeSamples } from '../write-samples.ts';

export function register(program: Command): void {
  const command = addCommand(program, 'render', 'render a job file to WAV or CSV', [
    'render job.json -o out.wav',
  ]);
  addOutOptions(command)
    .argument('<job>', 'job file, or - for standard input')
    .action((path: string, flags: Flags) => {
      const stream = readFile(path, 'a job file', MAX_JOB_BYTES, (bytes) => streamPlan(parseJob(bytes)));
      return writeSamples(flags, stream);
    });
}
