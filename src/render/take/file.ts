// The take file, version 1. docs/takes.md describes it.
import * as v from 'valibot';
import { InputError, naming, quote } from '../../base/errors.ts';
import { checkField, checkKeys, checkRange } from '../../base/fields.ts';
import { checkDocument, fieldSchema, versionSchema } from '../../base/schema.ts';
import { SAMPLES_FIELD } from '../../core/job.ts';
import { EVENT_SIZE } from '../../core/portable/event.ts';
import { CLOCK_FIELD, OUTPUT_FIELD, resolveSettings } from '../../core/settings.ts';
import { TableCache } from '../../core/table-cache.ts';
import { MixerEvent } from '../mixer/events.ts';
import { checkMixerSnapshot } from '../mixer/source-mixer.ts';
import { readEvent, writeEvent } from './events.ts';
import { MAX_TAKE_EVENTS, type Setup, type Take } from './take.ts';

const VERSION = 1;
const EVENTS_A_CHUNK = 4096;
const SETUP_KEYS = ['nco', 'output', 'state'];

/** A take file's JSON, parsed. */
export interface TakeInput {
  kind: 'take';
  version: number;
  clock: number;
  samples: number;
  start: object;
  events: readonly object[];
}

const TAKE_ENTRIES = {
  version: versionSchema(VERSION),
  kind: v.literal('take', ({ input }) => `must be "take", not ${quote(input)}`),
  clock: fieldSchema({ ...CLOCK_FIELD, min: 1000, max: 1e6 }),
  samples: fieldSchema(SAMPLES_FIELD),
  start: v.unknown(),
  events: v.custom<unknown[]>(Array.isArray, 'must be a list'),
};

/** Whether parsed JSON is meant as a take, even a damaged one. Neither key belongs in a job or a preset. */
export function isTake(document: unknown): boolean {
  return typeof document === 'object' && document !== null && ('kind' in document || 'start' in document);
}

/** A setup holds the settings that differ from the one before. */
function readSetup(name: string, given: Record<string, unknown>, tables: TableCache, before?: Setup): Setup {
  const nco = naming(name, () => resolveSettings(given.nco, before?.nco));
  const output = checkField(`${name}.output`, OUTPUT_FIELD, given.output ?? before?.output);
  const hasState = given.state !== undefined || !before;
  // A sine fits any storage, so its table is built only to check a state.
  if (!hasState && nco.waveform === 'sine') return { nco, output };
  const datapath = naming(name, () => tables.datapathOf(nco));
  if (!hasState) return { nco, output };
  return { nco, output, state: checkMixerSnapshot(`${name}.state`, given.state, datapath) };
}

/** Checks a parsed take file. Throws an InputError that names the field. */
export function checkTake(document: unknown): Take {
  const { clock, samples, start, events } = checkDocument('the take', TAKE_ENTRIES, document);
  if (events.length > MAX_TAKE_EVENTS) {
    throw new InputError(`events has ${events.length} entries: the limit is ${MAX_TAKE_EVENTS}`);
  }
  const tables = new TableCache();
  const first = readSetup('start', checkKeys('start', SETUP_KEYS, start), tables) as Required<Setup>;
  const setups: Take['setups'] = [first];
  const packed = new Float64Array(events.length * EVENT_SIZE);
  let at = 0;
  for (let k = 0; k < events.length; k++) {
    const name = `events[${k}]`;
    const event = checkKeys(name, Object.keys(events[k] ?? {}), events[k]);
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
