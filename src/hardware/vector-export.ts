import { InputError } from '../base/errors.ts';
import { sum } from '../base/statistics.ts';
import { checkJob, type Job, type JobInput } from '../core/job.ts';
import type { NcoSettings } from '../core/settings.ts';
import { ACW_BITS, hexDigits, UNITY_ACW } from '../core/words.ts';
import { streamPlan } from '../kernel/stream-plan.ts';

/** A line has at most 52 characters, so this many stay within the longest string of any engine. */
const MAX_SAMPLES_IN_A_STRING = 2 ** 22;

export const waveformName = ({ waveform }: NcoSettings): string =>
  typeof waveform === 'string' ? waveform : 'custom';

/** The fields of one line, from its high end. */
export function vectorFields({ nco, output }: Job): { name: string; bits: number }[] {
  const words = { reset: 1, fcw: nco.accumulatorBits, pcw: nco.accumulatorBits, acw: ACW_BITS };
  return [
    ...Object.entries(words).map(([name, bits]) => ({ name, bits })),
    ...(output === 'iq' ? ['i', 'q'] : [output]).map((name) => ({ name, bits: nco.amplitudeBits })),
  ];
}

/** Where each field lies in a line, which pads it to whole hex digits. A `range` is such as [15:0]. */
export function vectorSlots(job: Job): { width: number; slots: { name: string; range: string }[] } {
  const fields = vectorFields(job).map(({ name, bits }) => ({ name, bits, room: 4 * Math.ceil(bits / 4) }));
  const width = sum(fields.map(({ room }) => room));
  let low = width;
  const slots = fields.map(({ name, bits, room }) => {
    low -= room;
    return { name, range: `[${low + bits - 1}:${low}]` };
  });
  return { width, slots };
}

function header(job: Job): string {
  const { width, slots } = vectorSlots(job);
  const places = slots.map(({ name, range }) => `${name} ${range}`);
  const { waveform: _waveform, ...settings } = job.nco;
  return [
    '// Phasewheel test vectors. Each line holds the words in force for one sample, and its signed output.',
    `// ${JSON.stringify({ ...settings, waveform: waveformName(job.nco) })}`,
    `// reg [${width - 1}:0] vectors [0:${job.samples - 1}];`,
    `// ${places.join(', ')}\n`,
  ].join('\n');
}

/** A line of hex digits for each sample, with underscores between the fields, in chunks. */
export function* encodeVectorLines(job: Job): Generator<string> {
  const { events } = job;
  const widths = vectorFields(job).map(({ bits }) => bits);
  let [fcw, pcw, acw] = [0, 0, UNITY_ACW];
  let [sample, next] = [0, 0];
  for (const block of streamPlan(job).blocks) {
    let lines = '';
    for (let n = 0; n < block[0].length; n++, sample++) {
      let reset = 0;
      for (; events[next]?.at === sample; next++) {
        ({ fcw = fcw, pcw = pcw, acw = acw } = events[next]);
        if (events[next].reset) reset = 1;
      }
      const values = [reset, fcw, pcw, acw, ...block.map((channel) => channel[n])];
      lines += `${values.map((value, k) => hexDigits(value, widths[k])).join('_')}\n`;
    }
    yield lines;
  }
}

/** For `$readmemh`. */
export function* encodeVectors(job: Job): Generator<string> {
  yield header(job);
  yield* encodeVectorLines(job);
}

/**
 * Test vectors for a hardware design, as the text of a file for Verilog's `$readmemh`. Each line holds the control
 * words in force for one sample of the job, and the output to expect. A comment at the top gives the layout.
 *
 * @example
 * const text = exportVectors({ samples: 1024, events: [{ at: 0, fcw: 0x1234567 }] });
 */
export function exportVectors(input: JobInput): string {
  const job = checkJob(input);
  if (job.samples > MAX_SAMPLES_IN_A_STRING) {
    throw new InputError(
      `samples must be at most ${MAX_SAMPLES_IN_A_STRING} to fit in memory: use phasewheel export`,
    );
  }
  return [...encodeVectors(job)].join('');
}
