// The lengths of record that the meter takes.
import { quote } from '../base/errors.ts';
import { customField } from '../base/fields.ts';

export const DEFAULT_POINTS = 65_536;
export const RECORD_LENGTHS = Array.from({ length: 11 }, (_, k) => 1024 << k);

export function pointsProblem(points: unknown): string | undefined {
  if (RECORD_LENGTHS.includes(points as number)) return undefined;
  return `must be a power of two from 1024 to 1048576, not ${quote(points)}`;
}

export const POINTS_FIELD = customField({
  label: 'Points',
  help: 'samples in a record: a power of two, 1024 to 2^20',
  default: DEFAULT_POINTS,
  problem: pointsProblem,
});
