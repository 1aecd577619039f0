// The user's sounds in the browser's storage, version 1: {"version": 1, "sounds": [{name, nco, voices, level}]}.
import * as v from 'valibot';
import { InputError, messageOf, naming, quote } from '../../base/errors.ts';
import { checkField, checkKeys, resolveFields } from '../../base/fields.ts';
import { parseJson } from '../../base/json.ts';
import { checkDocument, versionSchema } from '../../base/schema.ts';
import { resolveSettings } from '../../core/settings.ts';
import { LEVEL_FIELD } from '../../instrument/midi-router.ts';
import type { Patch } from '../../instrument/sounds.ts';
import { VOICE_FIELDS } from '../../instrument/voice-settings.ts';

export const STORAGE_KEY = 'phasewheel.sounds';
export const LONGEST_NAME = 40;
const VERSION = 1;
const ENTRIES = {
  version: versionSchema(VERSION),
  sounds: v.custom<unknown[]>(Array.isArray, 'must be a list'),
};

export type OwnSound = Patch & { name: string };
type SoundStorage = Pick<Storage, 'getItem' | 'setItem'>;

function entriesIn(storage: SoundStorage): unknown[] {
  const text = storage.getItem(STORAGE_KEY);
  return text === null
    ? []
    : naming('Your saved sounds', () => checkDocument('the list', ENTRIES, parseJson(text)).sounds);
}

function checkSound(place: string, entry: unknown): OwnSound {
  const { name, nco, voices, level } = checkKeys(place, ['name', 'nco', 'voices', 'level'], entry);
  if (typeof name !== 'string') throw new InputError(`${place}.name must be text, not ${quote(name)}`);
  return naming(`your sound ${quote(name)}`, () => ({
    name,
    nco: resolveSettings(nco),
    voices: resolveFields('voices', VOICE_FIELDS, voices),
    level: checkField('level', LEVEL_FIELD, level),
  }));
}

/** The sounds that can be read, and what is wrong with any that cannot. Those are left as they are. */
export function readOwnSounds(storage: SoundStorage): { sounds: OwnSound[]; problems: string[] } {
  const [sounds, problems]: [OwnSound[], string[]] = [[], []];
  for (const [k, entry] of entriesIn(storage).entries()) {
    try {
      sounds.push(checkSound(`sounds[${k}]`, entry));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  return { sounds, problems };
}

/** Saves a sound, in place of any of that name; with no patch, deletes it. A list that cannot be read is not written over. */
export function writeOwnSound(storage: SoundStorage, name: string, patch?: Patch): void {
  if (name === '') throw new InputError('Give the sound a name.');
  // Read afresh, since another tab may have saved one meanwhile.
  const others = entriesIn(storage).filter((entry) => (entry as OwnSound | null)?.name !== name);
  try {
    storage.setItem(
      STORAGE_KEY,
      JSON.stringify({ version: VERSION, sounds: patch ? [...others, { name, ...patch }] : others }),
    );
  } catch (error) {
    throw new InputError(
      `The browser would not store ${quote(name)}: ${messageOf(error)}. Save a preset instead.`,
    );
  }
}
