/** An exact fraction. The denominator is positive. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

const DIGITS_A_DOUBLE_KEEPS = 15;

/** A finite number as a fraction. A short one is the decimal that was typed: 0.1 is 1/10, not its double. */
export function exactRatio(value: number): Ratio {
  const [mantissa, exponent] = value.toExponential().split('e');
  const decimals = mantissa.split('.')[1]?.length ?? 0;
  if (decimals < DIGITS_A_DOUBLE_KEEPS) {
    const digits = BigInt(mantissa.replace('.', ''));
    const power = BigInt(Number(exponent) - decimals);
    return power < 0n ? [digits, 10n ** -power] : [digits * 10n ** power, 1n];
  }
  let scaled = value;
  let denominator = 1n;
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  return [BigInt(scaled), denominator];
}

export function roundHalfAway([numerator, denominator]: Ratio): bigint {
  return (2n * numerator + (numerator < 0n ? -denominator : denominator)) / (2n * denominator);
}
