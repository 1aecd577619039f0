import { checkKeys, checkRange, type Range } from '../base/fields.ts';
import type { Datapath } from './datapath.ts';
import { FINE_UNITY } from './portable/registers.ts';
import { NCO_FIELDS } from './settings.ts';
import { wordRange } from './words.ts';

export type RegisterName = 'acc' | 'fcw' | 'pcw' | 'fineAcw' | 'e1' | 'e2' | 'random';

/** The values that an NCO's registers can hold. */
export function registerRanges({ settings, step, feedback }: Datapath): Record<RegisterName, Range> {
  const word = wordRange(settings.accumulatorBits);
  const error = feedback > 0 ? { min: 1 - step, max: 2 * step - 1, integer: true } : { min: 0, max: 0 };
  const fineAcw = { min: 0, max: FINE_UNITY, integer: true };
  return { acc: word, fcw: word, pcw: word, fineAcw, e1: error, e2: error, random: NCO_FIELDS.seed };
}

/** Checks an object, called `name` in errors, that has a number for each range and nothing else. */
export function checkNumbers<Key extends string>(
  name: string,
  ranges: Record<Key, Range>,
  value: unknown,
): Record<Key, number> {
  const given = checkKeys(name, Object.keys(ranges), value);
  for (const key in ranges) checkRange(`${name}.${key}`, ranges[key], given[key]);
  return given as Record<Key, number>;
}
