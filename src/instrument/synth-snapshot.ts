import { InputError, quote } from '../base/errors.ts';
import { checkField, checkKeys, type Range } from '../base/fields.ts';
import type { Datapath } from '../core/datapath.ts';
import { FINE_UNITY } from '../core/portable/registers.ts';
import { checkNumbers, type RegisterName, registerRanges } from '../core/registers.ts';
import { MONO_KEYS, MOST_STARTS, SILENCED, VOICE_SLOTS } from './portable/codes.ts';
import { CYCLES_RANGE, FRACTION, NOTE_ID, OFFSET, SETTING_KEYS } from './voice-events.ts';
import { type CompleteVoiceSettings, VOICE_FIELDS } from './voice-settings.ts';

const TIME = { min: 0, max: 2 ** 52, integer: true };
/** A sum or a product of fractions may round a little past 1. */
const LEVEL = { min: 0, max: 1 + 1e-12 };

const BANK_RANGES = {
  now: TIME,
  starts: { min: 0, max: MOST_STARTS, integer: true },
  gain: FRACTION,
  total: { min: -1, max: 1e6 },
  plannedAt: TIME,
  stale: { ...FRACTION, integer: true },
  keyOffset: OFFSET,
  keyPhase: OFFSET,
  keyAmplitude: FRACTION,
  keyStart: LEVEL,
  keyEnd: LEVEL,
};
const KEY_RANGES = { id: NOTE_ID, cycles: CYCLES_RANGE, level: FRACTION };
const NOTE_RANGES = {
  id: NOTE_ID,
  stage: { min: 0, max: SILENCED, integer: true },
  cycles: CYCLES_RANGE,
  level: FRACTION,
  velocity: FRACTION,
  vibrato: FRACTION,
  startedAt: TIME,
  releasedAt: TIME,
  releasedFrom: LEVEL,
  glideSlope: { min: -1000, max: 1000 },
  glideEnd: TIME,
  plannedAt: TIME,
  rampStart: LEVEL,
  amplitude: LEVEL,
};

type Numbers<Ranges> = Record<keyof Ranges, number>;
type NcoNumbers = Record<RegisterName | 'acwSlope', number>;
type VoiceSnapshot = NcoNumbers & Numbers<typeof NOTE_RANGES> & { modulator: NcoNumbers };

/** All that a Synth remembers between two samples, as plain JSON data. docs/voices.md describes it. */
export interface SynthSnapshot {
  settings: CompleteVoiceSettings;
  mix: Numbers<typeof BANK_RANGES>;
  /** Oldest first, as are the keys that are down in mono mode. */
  voices: VoiceSnapshot[];
  monoKeys: Numbers<typeof KEY_RANGES>[];
}

function ncoRanges(datapath: Datapath): Record<keyof NcoNumbers, Range> {
  return { ...registerRanges(datapath), acwSlope: { min: -FINE_UNITY, max: FINE_UNITY, integer: true } };
}

const namesOf = <Ranges extends object>(ranges: Ranges): (keyof Ranges)[] =>
  Object.keys(ranges) as (keyof Ranges)[];

/** The fields of each portable class that a snapshot holds. */
export function snapshotNames(datapath: Datapath): {
  mix: (keyof SynthSnapshot['mix'])[];
  key: (keyof typeof KEY_RANGES)[];
  nco: (keyof NcoNumbers)[];
  voice: Exclude<keyof VoiceSnapshot, 'modulator'>[];
} {
  const nco = namesOf(ncoRanges(datapath));
  return {
    mix: namesOf(BANK_RANGES),
    key: namesOf(KEY_RANGES),
    nco,
    voice: [...nco, ...namesOf(NOTE_RANGES)],
  };
}

function checkList<Item>(
  name: string,
  value: unknown,
  longest: number,
  check: (name: string, item: unknown) => Item,
): Item[] {
  if (!Array.isArray(value)) throw new InputError(`${name} must be a list, not ${quote(value)}`);
  if (value.length > longest) throw new InputError(`${name} holds at most ${longest}, not ${value.length}`);
  return Array.from(value, (item, index) => check(`${name}[${index}]`, item));
}

/** Checks a snapshot, called `name` in errors, that was taken under the settings of `datapath`. */
export function checkSynthSnapshot(name: string, value: unknown, datapath: Datapath): SynthSnapshot {
  const given = checkKeys(name, ['settings', 'mix', 'voices', 'monoKeys'], value);
  const settings = checkKeys(`${name}.settings`, SETTING_KEYS, given.settings);
  for (const key of SETTING_KEYS) checkField(`${name}.settings.${key}`, VOICE_FIELDS[key], settings[key]);
  const past = { ...TIME, max: checkNumbers(`${name}.mix`, BANK_RANGES, given.mix).now };
  const mix = checkNumbers(`${name}.mix`, { ...BANK_RANGES, plannedAt: past }, given.mix);
  const nco = ncoRanges(datapath);
  const ranges = { ...nco, ...NOTE_RANGES, startedAt: past, releasedAt: past, plannedAt: past };
  const keys = [...Object.keys(ranges), 'modulator'];
  const voices = checkList(`${name}.voices`, given.voices, VOICE_SLOTS, (voiceName, voice) => {
    const { modulator, ...numbers } = checkKeys(voiceName, keys, voice);
    return {
      ...checkNumbers(voiceName, ranges, numbers),
      modulator: checkNumbers(`${voiceName}.modulator`, nco, modulator),
    };
  });
  const monoKeys = checkList(`${name}.monoKeys`, given.monoKeys, MONO_KEYS, (keyName, key) =>
    checkNumbers(keyName, KEY_RANGES, key),
  );
  return { settings: settings as CompleteVoiceSettings, mix, voices, monoKeys };
}
