// A cue as a take file spells it: {"at": 4410, "do": "start", "id": 1, "cycles": 0.01, "level": 1}.
import { InputError, quote } from '../../base/errors.ts';
import { checkField, checkKeys, checkRange, type Range } from '../../base/fields.ts';
import { ACW_FIELD } from '../../core/words.ts';
import {
  CYCLES,
  EVERY_NOTE,
  FRACTION,
  NOTE_ID,
  OFFSET,
  SETTING_KEYS,
} from '../../instrument/synth-events.ts';
import { VOICE_FIELDS } from '../../instrument/voice-settings.ts';
import { CHIP_WORD_RANGES } from '../mixer/chip-voice.ts';
import { Cue } from '../mixer/events.ts';
import { FADE_RANGES } from '../mixer/fade.ts';

const NOTES = { ...NOTE_ID, min: EVERY_NOTE };
const FADE = { acw: ACW_FIELD, samples: FADE_RANGES.length };

type PlainCue = Exclude<keyof typeof Cue, 'set' | 'setup'>;

/** The names and ranges of each cue's numbers, in order. */
const OPERANDS: Record<PlainCue, Record<string, Range>> = {
  start: { id: NOTE_ID, cycles: CYCLES, level: FRACTION },
  release: { id: NOTES },
  silence: { id: NOTES },
  adjust: { id: NOTES, cycles: CYCLES, level: FRACTION },
  vibrato: { id: NOTES, depth: FRACTION },
  key: { shift: OFFSET, phase: OFFSET, gain: FRACTION },
  words: { fcw: FRACTION, pcw: FRACTION, acw: ACW_FIELD },
  reset: {},
  fade: FADE,
  hop: { shift: OFFSET },
  chip: CHIP_WORD_RANGES,
  chipFade: FADE,
};
const CUE_NAMES = new Map(Object.entries(Cue).map(([name, cue]) => [cue as number, name as PlainCue]));

/** Any cue but `setup`. */
export function spellCue([at, cue, ...numbers]: Float64Array): Record<string, unknown> {
  if (cue === Cue.set) {
    const setting = SETTING_KEYS[numbers[0]];
    const value = VOICE_FIELDS[setting].kind === 'switch' ? numbers[1] === 1 : numbers[1];
    return { at, do: 'set', setting, value };
  }
  const name = CUE_NAMES.get(cue) as PlainCue;
  const operands = Object.keys(OPERANDS[name]).map((key, k) => [key, numbers[k]] as const);
  return { at, do: name, ...Object.fromEntries(operands.filter(([, value]) => !Number.isNaN(value))) };
}

function readSetting(name: string, event: unknown): number[] {
  const { setting, value } = checkKeys(name, ['at', 'do', 'setting', 'value'], event);
  const index = SETTING_KEYS.indexOf(setting as never);
  if (index < 0) {
    throw new InputError(`${name}.setting must be one of ${SETTING_KEYS.join(', ')}, not ${quote(setting)}`);
  }
  return [Cue.set, index, Number(checkField(`${name}.value`, VOICE_FIELDS[SETTING_KEYS[index]], value))];
}

/** The cue and the numbers of an event, called `name` in errors, that is no `setup`. */
export function readCue(name: string, event: Record<string, unknown>): number[] {
  if (event.do === 'set') return readSetting(name, event);
  const cue = event.do as PlainCue;
  if (typeof cue !== 'string' || !Object.hasOwn(OPERANDS, cue)) {
    throw new InputError(`${name}.do must be one of ${Object.keys(Cue).join(', ')}, not ${quote(cue)}`);
  }
  checkKeys(name, ['at', 'do', ...Object.keys(OPERANDS[cue])], event);
  const numbers = Object.entries(OPERANDS[cue]).map(([key, range]) =>
    cue === 'words' && event[key] === undefined
      ? Number.NaN
      : checkRange(`${name}.${key}`, range, event[key]),
  );
  return [Cue[cue], ...numbers];
}
