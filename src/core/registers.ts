import type { Datapath } from './datapath.ts';
import { checkKeys, checkRange, type Range } from './fields.ts';
import { ACW_FRACTION_BITS } from './loops/loop.ts';
import { NCO_FIELDS } from './settings.ts';
import { UNITY_ACW, wordRange } from './words.ts';

export const FINE_UNITY = UNITY_ACW << ACW_FRACTION_BITS;

/** The values that an NCO's registers can hold. */
export function registerRanges({ settings, step }: Datapath) {
  const word = wordRange(settings.accumulatorBits);
  const error = { min: -step, max: 2 * step, integer: true };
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
