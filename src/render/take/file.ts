// The take file, version 1. docs/takes.md describes it.
import * as v from 'valibot';
import { InputError, naming, quote } from '../../base/errors.ts';
import { checkField, checkKeys, checkRange } from '../../base/fields.ts';
import { checkDocument, fieldSchema, versionSchema } from '../../base/schema.ts';
import type { Datapath } from '../../core/datapath.ts';
import { SAMPLES_FIELD } from '../../core/job.ts';
import { EVENT_SIZE } from '../../core/portable/event.ts';
import {
  CLOCK_FIELD,
  type NcoSettings,
  OUTPUT_FIELD,
  type Output,
  resolveSettings,
} from '../../core/settings.ts';
import { TableCache } from '../../core/table-cache.ts';
import type { Hertz } from '../../core/words.ts';
import type { CompleteVoiceSettings } from '../../instrument/voice-settings.ts';
import { MixerEvent } from '../mixer/events.ts';
import { checkMixerSnapshot, type MixerSnapshot, SourceMixer } from '../mixer/source-mixer.ts';
import { readEvent, writeEvent } from './events.ts';
import { MAX_TAKE_EVENTS, type Setup, type Take } from './take.ts';

const VERSION = 1;
const EVENTS_A_CHUNK = 4096;
const SETUP_KEYS = ['nco', 'output', 'state'];

/** How a take begins. What is left out is as in a new `PhasewheelSynthNode`. */
interface TakeStart {
  /** The settings of every NCO. */
  nco?: Partial<NcoSettings>;
  /** The default is `sin`. */
  output?: Output;
  /** Every register and voice, as the page records them. Without it, the take starts from silence. */
  state?: object;
}

/**
 * The events that play notes, each at the sample `at`. `start` is the synth node's `noteOn`: `cycles` is the frequency
 * divided by the clock, and `level` is the velocity, 1 by default. `release` is its `noteOff`, or with an `id` of −1 its
 * `releaseAll`. `set` is its `setVoices`, for one setting.
 */
type TakeNoteEvent =
  | { at: number; do: 'start'; id: number; cycles: number; level?: number }
  | { at: number; do: 'release'; id: number }
  | { at: number; do: 'set'; setting: keyof CompleteVoiceSettings; value: number | boolean };

/**
 * A take file's JSON, parsed, or a few notes written by hand as the reference for a `PhasewheelSynthNode`.
 *
 * @example
 * const take: TakeInput = {
 *   kind: 'take', version: 1, clock: 48000, samples: 9600, start: { nco: { waveform: 'saw' } },
 *   events: [{ at: 0, do: 'start', id: 1, cycles: 440 / 48000 }, { at: 4800, do: 'release', id: 1 }],
 * };
 */
export interface TakeInput {
  kind: 'take';
  /** The version of the format, which is 1. */
  version: number;
  /** The sample rate. */
  clock: Hertz;
  /** The length of the take. */
  samples: number;
  /** The first settings, or `{}` for the defaults. */
  start: TakeStart | object;
  /** Notes, and the other events that the manual's page on takes lists. Those of one sample apply in their order here. */
  events: readonly (TakeNoteEvent | object)[];
}

const TAKE_ENTRIES = {
  version: versionSchema(VERSION),
  kind: v.literal('take', ({ input }) => `must be "take", not ${quote(input)}`),
  clock: fieldSchema({ ...CLOCK_FIELD, min: 1000, max: 1e6 }),
  samples: fieldSchema(SAMPLES_FIELD),
  start: v.unknown(),
  events: v.custom<unknown[]>(Array.isArray, 'must be a list'),
};

/** The state of a mixer that has played nothing, whose voices are those of a new synth node. */
function silentState(datapath: Datapath, output: Output, clock: Hertz): MixerSnapshot {
  const mixer = new SourceMixer(datapath, output, clock);
  const state = mixer.snapshot();
  mixer.dispose();
  return state;
}

/** A setup holds the settings that differ from the one before. */
function readSetup(name: string, given: Record<string, unknown>, tables: TableCache, before?: Setup): Setup {
  const nco = naming(name, () => resolveSettings(given.nco, before?.nco));
  const output = checkField(
    `${name}.output`,
    OUTPUT_FIELD,
    given.output ?? before?.output ?? OUTPUT_FIELD.default,
  );
  const hasState = given.state !== undefined;
  // A sine fits any storage, so its table is built only to check a state.
  if (!hasState && nco.waveform === 'sine') return { nco, output };
  const datapath = naming(name, () => tables.datapathOf(nco));
  if (!hasState) return { nco, output };
  return { nco, output, state: checkMixerSnapshot(`${name}.state`, given.state, datapath) };
}

/** The places of the events, earliest first. Those with no proper time come before all, to be refused. */
function orderOfTime(events: unknown[]): number[] {
  const times = Array.from(events as { at?: number }[], (event) =>
    Number.isInteger(event?.at) ? Number(event.at) : -1,
  );
  return [...times.keys()].sort((a, b) => times[a] - times[b]);
}

/** Checks a parsed take file. Throws an InputError that names the field. */
export function checkTake(document: unknown): Take {
  const { clock, samples, start, events } = checkDocument('the take', TAKE_ENTRIES, document);
  if (events.length > MAX_TAKE_EVENTS) {
    throw new InputError(`events has ${events.length} entries: the limit is ${MAX_TAKE_EVENTS}`);
  }
  const tables = new TableCache();
  const first = readSetup('start', checkKeys('start', SETUP_KEYS, start), tables);
  const state = first.state ?? silentState(tables.datapathOf(first.nco), first.output, clock);
  const setups: Take['setups'] = [{ ...first, state }];
  const packed = new Float64Array(events.length * EVENT_SIZE);
  // Notes that are written by hand come in any order, as calls to the synth node do. A recording out of order is damaged.
  const order = first.state ? undefined : orderOfTime(events);
  let at = 0;
  for (let k = 0; k < events.length; k++) {
    const place = order?.[k] ?? k;
    const name = `events[${place}]`;
    const event = checkKeys(name, Object.keys(events[place] ?? {}), events[place]);
    at = checkRange(`${name}.at`, { min: at, max: Number.MAX_SAFE_INTEGER, integer: true }, event.at);
    if (event.do === 'setup') {
      const given = checkKeys(name, ['at', 'do', ...SETUP_KEYS], event);
      packed.set([at, MixerEvent.setup, setups.length], k * EVENT_SIZE);
      setups.push(readSetup(name, given, tables, setups.at(-1)));
    } else packed.set([at, ...readEvent(name, event)], k * EVENT_SIZE);
  }
  return { clock, samples, setups, events: packed };
}

function changesOf({ nco, output, state }: Setup, before: Setup): object {
  const changed = Object.entries(nco).filter(([key, value]) => value !== before.nco[key as keyof typeof nco]);
  return { nco: Object.fromEntries(changed), output: output === before.output ? undefined : output, state };
}

/** A take file, with one event on each line. */
export function* encodeTake({ clock, samples, setups, events }: Take): Generator<string> {
  const head = JSON.stringify({ kind: 'take', version: VERSION, clock, samples }, null, 2);
  let chunk = `${head.slice(0, -2)},\n  "start": ${JSON.stringify(setups[0])},\n  "events": [`;
  for (let k = 0; k < events.length / EVENT_SIZE; k++) {
    const event = events.subarray(k * EVENT_SIZE, (k + 1) * EVENT_SIZE);
    const [at, kind, index] = event;
    const written =
      kind === MixerEvent.setup
        ? { at, do: 'setup', ...changesOf(setups[index], setups[index - 1]) }
        : writeEvent(event);
    chunk += `${k === 0 ? '' : ','}\n    ${JSON.stringify(written)}`;
    if ((k + 1) % EVENTS_A_CHUNK > 0) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n  ]\n}\n`;
}
