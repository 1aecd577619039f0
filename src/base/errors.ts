/**
 * What every function throws for bad input. Its message names the argument, field or file and the cause, and is
 * fit to show to a person.
 */
export class InputError extends Error {
  override name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, and puts the name of its source, such as a file, in front of any InputError. */
export function naming<T>(source: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
}

/** Keeps a message to about one line. */
const MAX_QUOTED_CHARACTERS = 40;

/** Built-in objects that keep their contents elsewhere than in keys, so as options they would read as empty. */
const KEYLESS = /^\[object (\w*Array|\w*ArrayBuffer|Blob|Date|File|Map|Promise|RegExp|Set)\]$/;

const keylessType = (value: unknown): string | undefined =>
  KEYLESS.exec(Object.prototype.toString.call(value))?.[1];

/** Whether a value is an object of named values, as options and documents are. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  // A plain object skips the slower test, since a job may have millions.
  return typeof value === 'object' && value !== null && (value.constructor === Object || !keylessType(value));
}

/** A user's value as it appears in a message: short, and with control characters escaped. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isRecord(value)) return 'an object';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `the BigInt ${value}n`;
  const type = keylessType(value);
  if (type) return `${/^[AI]/.test(type) ? 'an' : 'a'} ${type}`;
  if (typeof value !== 'string') return String(value);
  const tooLong = value.length > MAX_QUOTED_CHARACTERS;
  return JSON.stringify(tooLong ? `${value.slice(0, MAX_QUOTED_CHARACTERS)}…` : value);
}
