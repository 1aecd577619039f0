import * as v from 'valibot';
import { InputError } from '../base/errors.ts';
import { integerField } from '../base/fields.ts';
import { checkDocument, fieldSchema, versionSchema } from '../base/schema.ts';
import { type ControlEvent, checkEvent } from './control-words.ts';
import { CLOCK_FIELD, type NcoSettings, OUTPUT_FIELD, type Output, resolveSettings } from './settings.ts';
import type { Hertz } from './words.ts';

const MAX_JOB_EVENTS = 4_000_000;

export const SAMPLES_FIELD = integerField({
  label: 'Samples',
  help: 'length in samples',
  min: 1,
  max: 2 ** 36,
  default: 65_536,
});

/** A complete description of a render. Its events are in order of time. */
export interface Job {
  /** The version of the job format. */
  version: 1;
  /** The sample rate in hertz. It labels files and figures, and changes no sample. */
  clock: Hertz;
  /** The length of the render, in samples for each channel. */
  samples: number;
  /** Which of the oscillator's outputs are rendered. */
  output: Output;
  /** The oscillator's settings. */
  nco: NcoSettings;
  /** The control words to write, each at its sample. */
  events: ControlEvent[];
}

/** A job as it is written: only `samples` is required, and events may come in any order. */
export interface JobInput extends Partial<Omit<Job, 'nco' | 'events'>> {
  samples: number;
  nco?: Partial<NcoSettings>;
  events?: readonly ControlEvent[];
}

/** A valid job whose events, in order of time, may be made as they are needed. */
export interface Plan extends Omit<Job, 'version' | 'events'> {
  events: Iterable<ControlEvent>;
}

const JOB_ENTRIES = {
  version: v.optional(versionSchema(1), 1),
  clock: v.optional(fieldSchema(CLOCK_FIELD), CLOCK_FIELD.default),
  samples: fieldSchema(SAMPLES_FIELD),
  output: v.optional(fieldSchema(OUTPUT_FIELD), OUTPUT_FIELD.default),
  nco: v.optional(v.unknown()),
  events: v.optional(v.custom<unknown[]>(Array.isArray, 'must be a list'), []),
};

export function checkJob(input: unknown): Job {
  const job = checkDocument('the job', JOB_ENTRIES, input);
  const nco = resolveSettings(job.nco);
  if (job.events.length > MAX_JOB_EVENTS) {
    throw new InputError(`events has ${job.events.length} entries: the limit is ${MAX_JOB_EVENTS}`);
  }
  const events = Array.from(job.events, (event, k) => checkEvent(`events[${k}]`, event, nco.accumulatorBits));
  // The sort is stable, so events of one sample keep their order.
  return { ...job, nco, events: events.sort((a, b) => a.at - b.at) };
}

/** Passes a plan's events on, until they are more than a job may have. */
export function* limitedEvents(events: Iterable<ControlEvent>): Generator<ControlEvent> {
  let count = 0;
  for (const event of events) {
    if (++count > MAX_JOB_EVENTS) {
      throw new InputError(`this takes more than ${MAX_JOB_EVENTS} events, which is the limit for a job`);
    }
    yield event;
  }
}

export function collectJob({ events, ...plan }: Plan): Job {
  return { version: 1, ...plan, events: [...limitedEvents(events)] };
}
