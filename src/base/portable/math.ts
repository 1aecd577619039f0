// The last bit of Math.sin, Math.log2 and ** differs between engines. That of + − × ÷ does not.

const LN2: number = Math.LN2;
const HALF_PI: number = Math.PI / 2;
/** π/2 in three parts. The first two have 33 bits, so that their small multiples are exact. */
const HALF_PI_HIGH: number = 1.5707963267341256;
const HALF_PI_MIDDLE: number = 6.077100506303966e-11;
const HALF_PI_LOW: number = 2.0222662487959506e-21;
/** The last two as one. */
const HALF_PI_REST: number = 6.077100506506192e-11;

/** fdlibm compares the top 21 bits of an angle. This is the least that it finds above π/4, and reduces. */
const FIRST_REDUCED: number = 0.7853984832763672;
/** Those 21 bits of π/2, as a whole number: ⌊π/2 × 2^20⌋. */
const HALF_PI_TOP_BITS: number = 1_647_099;
/** A little inside the exponents of a double. It bounds the loops that double or halve. */
const MAX_EXPONENT: number = 1000;

/** 2^x, within one unit of the last place, and exact for a whole x. */
export function exp2(x: number): number {
  if (!(Math.abs(x) < MAX_EXPONENT)) return x < 0 ? 0 : x * Infinity;
  const whole = Math.round(x);
  const r = (x - whole) * LN2;
  const s = r * r;
  // Taylor's series to r^13, as its even and its odd terms.
  let even = 1.0 / 40_320 + s * (1.0 / 3_628_800 + s * (1.0 / 479_001_600));
  even = 0.5 + s * (1.0 / 24 + s * (1.0 / 720 + s * even));
  let odd = 1.0 / 362_880 + s * (1.0 / 39_916_800 + s * (1.0 / 6_227_020_800.0));
  odd = 1.0 / 6 + s * (1.0 / 120 + s * (1.0 / 5040 + s * odd));
  let power = 1 + (r + s * (even + r * odd));
  for (let left = whole; left > 0; left--) power *= 2;
  for (let left = whole; left < 0; left++) power *= 0.5;
  return power;
}

/** Within 10^−14, for x from 2^−999 to 2^999. */
export function log2(x: number): number {
  let whole: number = 0;
  let rest = x;
  for (; rest > Math.SQRT2 && whole < MAX_EXPONENT; whole++) rest *= 0.5;
  for (; rest < Math.SQRT1_2 && whole > -MAX_EXPONENT; whole--) rest *= 2;
  // ln x = 2·atanh z = 2·(z + z³/3 + z⁵/5 + …)
  const z = (rest - 1) / (rest + 1);
  let sum: number = 0;
  for (let order: number = 21; order > 0; order -= 2) sum = 1 / order + z * z * sum;
  return whole + (2 * z * sum) / LN2;
}

/** sin(x + tail) for |x| ≤ π/4. */
function nearSine(x: number, tail: number, reduced: boolean): number {
  const z = x * x;
  const cube = z * x;
  let sum = 2.7557313707070068e-6 + z * (-2.5050760253406863e-8 + z * 1.58969099521155e-10);
  sum = 0.00833333333332249 + z * (-0.0001984126982985795 + z * sum);
  if (!reduced) return x + cube * (z * sum - 0.16666666666666632);
  return x - (z * (0.5 * tail - cube * sum) - tail + cube * 0.16666666666666632);
}

/** cos(x + tail) for |x| ≤ π/4. */
function nearCosine(x: number, tail: number): number {
  const z = x * x;
  let sum = -2.7557314351390663e-7 + z * (2.087572321298175e-9 + z * -1.1359647557788195e-11);
  sum = z * (0.0416666666666666 + z * (-0.001388888888887411 + z * (0.00002480158728947673 + z * sum)));
  // About x/4, cut to 21 bits, is taken out of both 1 and x²/2, where it is exact. The bounds are fdlibm's.
  const size = Math.abs(x);
  const grid: number = size < 0.5 ? 4_194_304 : 2_097_152;
  const cut = Math.floor(size * grid) / grid;
  const part = cut < 0.2999999 ? 0 : cut > 0.78125 ? 0.28125 : cut / 4;
  return 1 - part - (0.5 * z - part - (z * sum - x * tail));
}

/** sin(radians + quarters·π/2), for 0 to 2π radians. */
function shiftedSine(radians: number, quarters: number): number {
  const turned = radians < FIRST_REDUCED ? 0 : Math.floor(radians / HALF_PI + 0.5);
  let head = radians - turned * HALF_PI_HIGH;
  let rest = turned * HALF_PI_REST;
  // Beside a multiple of π/2 the head cancels, and more of π is needed.
  const close =
    turned === 1
      ? Math.floor(radians * 1_048_576) === HALF_PI_TOP_BITS
      : Math.abs(head - rest) < closeTo(radians);
  if (close) {
    const middle = turned * HALF_PI_MIDDLE;
    const shorter = head - middle;
    rest = turned * HALF_PI_LOW - (head - shorter - middle);
    head = shorter;
  }
  const x = head - rest;
  const tail = head - x - rest;
  const quadrant = turned + quarters;
  const value =
    quadrant === 1 || quadrant === 3 || quadrant === 5 ? nearCosine(x, tail) : nearSine(x, tail, turned > 0);
  return quadrant === 2 || quadrant === 3 ? -value : value;
}

/** 16 bits below the leading bit of an angle from 2 to 8. */
function closeTo(radians: number): number {
  return radians < 4 ? 1.0 / 32_768 : 1.0 / 16_384;
}

/**
 * For 0 to 2π radians. The method and its coefficients are fdlibm's, so the bits are those of Node 20's Math.sin,
 * with which the tables of stored jobs were built.
 */
export function sin(radians: number): number {
  return shiftedSine(radians, 0);
}

/** As `sin`. */
export function cos(radians: number): number {
  return shiftedSine(radians, 1);
}
