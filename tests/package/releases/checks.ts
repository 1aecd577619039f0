// What the programs check with. They run in Node and in a browser, so they use no test library.

export function equal(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (found !== wanted) throw new Error(`${found} should be ${wanted}`);
}

export function near(actual: number | null | undefined, expected: number, tolerance: number): void {
  if (!(Math.abs((actual ?? Number.NaN) - expected) <= tolerance))
    throw new Error(`${actual} should be within ${tolerance} of ${expected}`);
}

/** The first and the last time that sound, to a hundredth of a second. */
export function extent(samples: Float32Array, clock: number): number[] {
  const sounding = [...samples.keys()].filter((n) => Math.abs(samples[n]) > 1e-4);
  return [sounding[0], sounding[sounding.length - 1]].map((n) => Math.round((100 * n) / clock) / 100);
}

type Primitive<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : unknown;
type Fields<Literal> = { [Key in keyof Literal]: Primitive<Literal[Key]> };

/** Compiles if each field of a literal can be read back from `Type` as a number, a string or a boolean, as it was given. */
export type Reads<Type extends Fields<Literal>, Literal> = Type;

/** The same, for a type whose fields may be left out. */
export type ReadsOptional<Type extends Partial<Fields<Literal>>, Literal> = Type;

/** Compiles if a value of type `From` can be used as a `To`. */
export type Fits<From extends To, To> = From;

/** Compiles if a result can be read as `Written`, and if a literal of `Written`, such as a mock, is a `Result`. */
export type Same<Result extends Written, Written extends Again, Again = Result> = Result;
