import { parseJson } from '../../base/json.ts';
import { MAX_JOB_BYTES } from '../../formats/jobs/reader.ts';
import { streamDocument } from '../../render/render.ts';
import { type Flags, newCommand } from '../options.ts';
import { readFile } from '../read-file.ts';
import { addOutOptions, writeSamples } from '../write-samples.ts';

export const command = newCommand('render', 'render a job file or a take to WAV or CSV', [
  'render job.json -o out.wav',
  'render take.json -o out.wav',
]);
addOutOptions(command)
  .argument('<job>', 'job file or take, or - for standard input')
  .action((path: string, flags: Flags) => {
    const stream = readFile(path, 'a job file or a take', MAX_JOB_BYTES, (bytes) =>
      streamDocument(parseJson(bytes)),
    );
    return writeSamples(flags, stream);
  });
