export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** NaN if there are none. */
export function mean(values: ArrayLike<number> & Iterable<number>): number {
  return sum(values) / values.length;
}

/** The values less their mean. */
export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** The dot product of `a` with as many values of `b`, from `offset` on. Only Float64Arrays, so that the loop stays fast. */
export function dot(a: Float64Array, b: Float64Array, offset = 0): number {
  let total = 0;
  for (let n = 0; n < a.length; n++) total += a[n] * b[offset + n];
  return total;
}

/** The value that `share` of them lie below; 0 if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? 0;
}

/** Always one of the values: of an even count, the upper of the middle two. 0 if there are none. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The first of the items with the highest merit. */
export function bestOf<Item>(items: Iterable<Item>, merit: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let most = -Infinity;
  for (const item of items) {
    const value = merit(item);
    if (value > most) [best, most] = [item, value];
  }
  return best;
}
