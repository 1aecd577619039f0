import * as v from 'valibot';
import { InputError, quote } from './errors.ts';
import { type Field, fieldProblem } from './fields.ts';

/** The schema of a declared setting. */
export function fieldSchema<F extends Field>(field: F): v.GenericSchema<F['default']> {
  return v.custom(
    (value) => fieldProblem(field, value) === undefined,
    ({ input }) => fieldProblem(field, input) ?? '',
  );
}

/** The schema of a stored format's version number. */
export function versionSchema<const Version extends number>(version: Version): v.GenericSchema<Version> {
  return v.literal(version, ({ input }) =>
    typeof input === 'number' && input > version
      ? `is ${input}, from a later Phasewheel: this one reads version ${version}`
      : `must be ${version}, not ${quote(input)}`,
  );
}

/** Checks the top level of a document, called `name` in errors. Keys outside `entries` are refused. */
export function checkDocument<Entries extends v.ObjectEntries>(
  name: string,
  entries: Entries,
  document: unknown,
): v.InferOutput<v.StrictObjectSchema<Entries, undefined>> {
  if (typeof document !== 'object' || document === null || Array.isArray(document)) {
    throw new InputError(`${name} must be an object, not ${quote(document)}`);
  }
  const result = v.safeParse(v.strictObject(entries), document);
  if (result.success) return result.output;
  // A misspelt key is also a missing one, and the spelling is the better clue.
  const unknown = result.issues.find((issue) => issue.expected === 'never');
  if (unknown) {
    const keys = Object.keys(entries).join(', ');
    throw new InputError(`${name} has an unknown key ${quote(unknown.input)}; the keys are ${keys}`);
  }
  const [issue] = result.issues;
  throw new InputError(
    `${v.getDotPath(issue)} ${issue.type === 'strict_object' ? 'is missing' : issue.message}`,
  );
}
